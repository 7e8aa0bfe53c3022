//! Solves the assignment problem, by which `order.rs` matches the contours of two masters.

/// Assigns a different column to each row of a square matrix of costs, so that the total is least,
/// and returns each row's column.
///
/// This is the Hungarian method, which takes O(n³) time. Rows are added one at a time, each along a
/// shortest augmenting path. The potentials keep the reduced costs from being negative, so that
/// Dijkstra's algorithm can find that path.
pub(super) fn cheapest_assignment(costs: &[Vec<f64>]) -> Vec<usize> {
    let count = costs.len();
    let mut row_potentials = vec![0.0; count];
    // One more column holds the row that is being added.
    let mut column_potentials = vec![0.0; count + 1];
    let mut assigned_rows = vec![None::<usize>; count + 1];
    for new_row in 0..count {
        let mut column = count;
        assigned_rows[column] = Some(new_row);
        let mut distances = vec![f64::INFINITY; count];
        let mut came_from = vec![count; count];
        let mut is_reached = vec![false; count + 1];
        // Grow the tree of shortest paths until it reaches a column that has no row.
        while let Some(row) = assigned_rows[column] {
            is_reached[column] = true;
            let mut nearest = None::<usize>;
            for next in (0..count).filter(|&next| !is_reached[next]) {
                let reduced = costs[row][next] - row_potentials[row] - column_potentials[next];
                if reduced < distances[next] {
                    distances[next] = reduced;
                    came_from[next] = column;
                }
                if nearest.is_none_or(|nearest| distances[next] < distances[nearest]) {
                    nearest = Some(next);
                }
            }
            column = nearest.expect("fewer rows are placed than there are columns");
            let step = distances[column];
            for other in 0..=count {
                if let Some(holder) = assigned_rows[other].filter(|_| is_reached[other]) {
                    row_potentials[holder] += step;
                    column_potentials[other] -= step;
                } else {
                    distances[other] -= step;
                }
            }
        }
        // Augment: along the path, each row moves on to the next column.
        while column != count {
            assigned_rows[column] = assigned_rows[came_from[column]];
            column = came_from[column];
        }
    }
    let mut columns = vec![0; count];
    for (column, row) in assigned_rows[..count].iter().flatten().enumerate() {
        columns[*row] = column;
    }
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least_by_trial(costs: &[Vec<f64>], free: &[usize]) -> f64 {
        let Some((row, rest)) = costs.split_first() else {
            return 0.0;
        };
        let with = |&column: &usize| {
            let left = Vec::from_iter(free.iter().copied().filter(|&other| other != column));
            row[column] + least_by_trial(rest, &left)
        };
        free.iter().map(with).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn the_pairing_is_the_cheapest_of_all() {
        let mut random = fastrand::Rng::with_seed(3);
        for count in (1..=6).cycle().take(300) {
            let mut row = |_| Vec::from_iter((0..count).map(|_| f64::from(random.u8(..20))));
            let costs = Vec::from_iter((0..count).map(&mut row));
            let columns = cheapest_assignment(&costs);
            let total: f64 = costs
                .iter()
                .zip(&columns)
                .map(|(row, &column)| row[column])
                .sum();
            assert_eq!(total, least_by_trial(&costs, &Vec::from_iter(0..count)));
            assert!((0..count).all(|column| columns.contains(&column)));
        }
    }
}
