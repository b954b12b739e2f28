//! The work that an operator cannot finish inside a station's window, as units come in some order.
//!
//! A unit's *excess* is its time less the cycle, and a station's *room* is its window less the
//! cycle. The operator starts each unit with a *delay*, between zero and the room.

/// A product, by its position in the demand.
pub type Product = u16;

/// Returns the overload of one unit, and the delay with which the next one starts.
#[inline(always)]
pub fn work_on(delay: i64, excess: i64, room: i64) -> (i64, i64) {
    let late = delay + excess;
    ((late - room).max(0), late.min(room).max(0))
}

/// Returns a station's overload in a day, or any value over `enough` if it is. `excess` takes a
/// product.
#[inline(always)]
pub fn overload(order: &[Product], excess: impl Fn(usize) -> i64, room: i64, enough: i64) -> i64 {
    // An order has the same overload backwards, and the two ends do not wait for each other.
    let (first, last) = order.split_at(order.len() / 2);
    let (mut total, mut forward, mut backward) = (0, 0, 0);
    let step = |delay: &mut i64, product: Product| {
        let (overload, next) = work_on(*delay, excess(product.into()), room);
        *delay = next;
        overload
    };
    for (&early, &late) in first.iter().zip(last.iter().rev()) {
        total += step(&mut forward, early) + step(&mut backward, late);
        if total > enough {
            return total;
        }
    }
    if last.len() > first.len() {
        total += step(&mut backward, last[0]);
    }
    total + (forward + backward - room).max(0)
}

/// Returns an overload that no order is under. It never falls as an excess rises.
///
/// However short a unit is, it can make up for no more delay than the room.
#[inline(always)]
pub fn least_overload(demand: &[usize], excess: impl Fn(usize) -> i64, room: i64) -> i64 {
    let (mut certain, mut delay) = (0, 0);
    for (product, &units) in demand.iter().enumerate() {
        let excess = excess(product);
        certain += units as i64 * (excess - room).max(0);
        delay += units as i64 * excess.clamp(-room, room);
    }
    certain + (delay - room).max(0)
}

/// Returns whether the order holds each product as often as the demand says.
pub fn meets_demand(order: &[Product], demand: &[usize]) -> bool {
    let mut counts = vec![0; demand.len()];
    let is_known = |&product: &Product| {
        counts.get_mut(usize::from(product)).map(|count| *count += 1).is_some()
    };
    order.iter().all(is_known) && counts == demand
}
