//! Who does a task, as bits that the searches can compute with.

use crate::model::{Line, Side, ones};

/// Bit 0 is the left operator, and bit 1 the right one.
pub type Crew = u64;

/// A task with its position and its crew.
pub type Placement = (usize, usize, Crew);

/// Returns the crews that can do a task which needs this side.
#[inline(always)]
pub fn crews_for(side: Side) -> &'static [Crew] {
    match side {
        Side::Left => &[0b01],
        Side::Right => &[0b10],
        Side::Either => &[0b01, 0b10],
        Side::Both => &[0b11],
    }
}

/// Returns the side that only this crew can work.
pub fn side_of(crew: Crew) -> Side {
    match crew {
        0b01 => Side::Left,
        0b10 => Side::Right,
        _ => Side::Both,
    }
}

/// Returns each task's crew in a line.
pub fn crews_of(line: &Line) -> Vec<Crew> {
    line.sides.iter().map(|&side| crews_for(side)[0]).collect()
}

/// Returns the operators of a crew at a position.
#[inline(always)]
pub fn operators(position: usize, crew: Crew) -> impl Iterator<Item = usize> {
    ones(crew).map(move |side| 2 * position + side)
}

/// Returns the line that has so many tasks, in this working order.
pub fn line_of(count: usize, placements: impl IntoIterator<Item = Placement>) -> Line {
    let mut line = Line { sides: vec![Side::Left; count], ..Line::new(vec![0; count]) };
    for (task, position, crew) in placements {
        line.station_of[task] = position;
        line.sides[task] = side_of(crew);
        line.order.push(task);
    }
    line
}
