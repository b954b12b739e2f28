//! The choice of vector instructions.

/// The instructions that every machine of this architecture has.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub type Baseline = fearless_simd::Sse2;
#[cfg(target_arch = "aarch64")]
pub type Baseline = fearless_simd::Neon;
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
pub type Baseline = fearless_simd::Fallback;

/// Returns the token for the baseline. It is a constant, so it costs nothing.
#[inline(always)]
pub fn baseline() -> Baseline {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return fearless_simd::Level::baseline().as_sse2().expect("x86 has SSE2");
    #[cfg(target_arch = "aarch64")]
    return fearless_simd::Level::baseline().as_neon().expect("aarch64 has Neon");
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
    return fearless_simd::Fallback::new();
}

/// Evaluates an expression with AVX2 if the machine has it, and otherwise with the baseline.
///
/// `fearless_simd::dispatch!` would build four versions for x86-64, and two are enough. A build
/// with debug assertions has only the baseline: it compiles sooner, and the Rust tests then cover
/// the version that the Python tests, on a release build, do not.
macro_rules! with_best_simd {
    ($simd:pat => $body:expr) => {
        'chosen: {
            #[cfg(all(target_arch = "x86_64", not(debug_assertions)))]
            if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
                let $simd = avx2;
                break 'chosen fearless_simd::Simd::vectorize(
                    avx2,
                    #[inline(always)]
                    || $body,
                );
            }
            let $simd = $crate::model::simd::baseline();
            break 'chosen $body;
        }
    };
}

pub(crate) use with_best_simd;
