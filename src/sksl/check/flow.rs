//! Whether a function can reach its end.

use crate::sksl::ast::{Block, Case, Statement};
use crate::sksl::types::constants::Constants;

/// How control leaves a statement. Of two branches, the greater counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// On every path.
    Returns,
    GoesOn,
    /// On some path.
    Breaks,
    Continues,
}

pub(super) fn always_returns(body: &Block, constants: &Constants) -> bool {
    block_exit(body, constants) == Exit::Returns
}

fn block_exit(block: &Block, constants: &Constants) -> Exit {
    let mut exits = block.statements.iter().map(|statement| exit(statement, constants));
    exits.find(|exit| *exit != Exit::GoesOn).unwrap_or(Exit::GoesOn)
}

fn exit(statement: &Statement, constants: &Constants) -> Exit {
    match statement {
        Statement::Return(_) => Exit::Returns,
        Statement::Break => Exit::Breaks,
        Statement::Continue => Exit::Continues,
        Statement::Block(block) => block_exit(block, constants),
        Statement::If { test, if_true, if_false, .. } => {
            let otherwise =
                if_false.as_ref().map_or(Exit::GoesOn, |branch| exit(branch, constants));
            match constants.scalar(test) {
                Some(0.0) => otherwise,
                Some(_) => exit(if_true, constants),
                None => exit(if_true, constants).max(otherwise),
            }
        }
        // Like Skia, take it that a loop runs at least once.
        Statement::For { body, .. } | Statement::Do { body, .. } => {
            exit(body, constants).min(Exit::GoesOn)
        }
        Statement::Switch { value, cases, .. } => {
            switch_exit(constants.scalar(value), cases, constants)
        }
        _ => Exit::GoesOn,
    }
}

fn switch_exit(value: Option<f64>, cases: &[Case], constants: &Constants) -> Exit {
    let position =
        |label: Option<f64>| cases.iter().position(|case| case.value.map(f64::from) == label);
    let taken = value.and_then(|_| position(value).or(position(None)));
    let mut last = Exit::GoesOn;
    for case in &cases[taken.unwrap_or(0)..] {
        last = match exit(&case.body, constants) {
            Exit::Continues => return Exit::Continues,
            Exit::Breaks => return Exit::GoesOn,
            Exit::Returns if taken.is_some() => return Exit::Returns,
            other => other,
        };
    }
    if position(None).is_some() { last } else { Exit::GoesOn }
}
