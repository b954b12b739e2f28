//! What a measure is made from: named columns, which become lanes that add up.

/// A measure's name and its columns. Each measure's module says what they hold.
#[derive(Clone, Debug)]
pub struct MeasureColumns {
    /// The risk factor that it measures.
    pub name: String,
    /// Each column's name and values. A name may occur more than once, so the order matters.
    pub columns: Vec<(String, Vec<f64>)>,
}

/// Returns the first column of that name.
pub fn column<'a>(columns: &'a [(String, Vec<f64>)], name: &str) -> Option<&'a [f64]> {
    columns.iter().find(|(each, _)| each == name).map(|(_, values)| &values[..])
}

/// The quantities that add up over a station's tasks: by lane, then task.
pub struct Lanes<'a> {
    pub values: Vec<Vec<f64>>,
    /// For each row of a measure's columns, the task that it is part of.
    pub task_of: &'a [usize],
}

impl Lanes<'_> {
    /// Adds a column as a lane, and returns that lane, or `None` if the column is wrong. Values are
    /// put on a binary grid, so that adding and taking away never leaves a remainder.
    pub fn add(&mut self, column: &[f64]) -> Option<usize> {
        let total: f64 = column.iter().sum();
        let is_whole = column.len() == self.task_of.len() && total.is_finite();
        if !is_whole || column.iter().any(|&value| value < 0.0) {
            return None;
        }
        let grid = (total.max(1e-200).log2().ceil() - 50.0).exp2();
        let mut lane = vec![0.0; self.values[0].len()];
        for (&task, value) in self.task_of.iter().zip(column) {
            *lane.get_mut(task)? += (value / grid).round() * grid;
        }
        self.values.push(lane);
        Some(self.values.len() - 1)
    }
}
