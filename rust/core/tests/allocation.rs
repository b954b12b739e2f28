//! A GRASP iteration allocates nothing. Alone in its file, since it counts for the whole process.

use std::alloc::System;
use std::ops::ControlFlow;

use ergobalance_core::{AnyLayout, Definition, Instance, Limits, Objective, RuleRows, Settings};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn more_iterations_take_no_more_allocations() {
    let lane = |step: i64| (0..80).map(|task| task * step % 7 + 1).collect();
    let arcs: Vec<_> = (9..80).map(|task| (task - 9, task)).collect();
    let definition = Definition {
        people: None,
        values: (1..6).map(lane).collect(),
        arcs,
        stations: 8,
        limits: vec![Some(48)],
        homes: Vec::new(),
        rules: RuleRows::new(),
        own_areas: Vec::new(),
        objective: Objective::Mean,
        measures: None,
        layout: AnyLayout::Straight,
    };
    let instance = Instance::new(definition).unwrap();
    let allocations = |iterations| {
        let settings = Settings { admission: (1, 2), ..Settings::seeded(0) };
        let limits = Limits { iterations: Some(iterations), time: None, threads: 1 };
        let region = Region::new(ALLOCATOR);
        instance.grasp(&settings, 0, None, limits, &mut |_| ControlFlow::Continue(())).unwrap();
        region.change().allocations + region.change().reallocations
    };
    // Starting and ending a thread takes a few, and not always the same few.
    assert!(allocations(5000) <= allocations(1) + 20);
}
