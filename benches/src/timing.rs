//! Timing rivals in turn, so that all meet the same machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 5;
const MOST_ROUNDS: usize = 201;
const TIME_PER_JOB: Duration = Duration::from_millis(150);

/// One contender: it does its work once and says how long that took.
pub struct Job<'a>(Box<dyn FnMut() -> Duration + 'a>);

impl<'a> Job<'a> {
    /// Dropping the result is not timed.
    pub fn new<T>(mut work: impl FnMut() -> T + 'a) -> Self {
        Job::given(|| (), move |()| work())
    }

    /// The same for work that consumes its input, whose making is not timed either.
    pub fn given<I, T>(input: impl Fn() -> I + 'a, mut work: impl FnMut(I) -> T + 'a) -> Self {
        Job(Box::new(move || {
            let input = input();
            let start = Instant::now();
            let result = black_box(work(input));
            let elapsed = start.elapsed();
            drop(result);
            elapsed
        }))
    }

    pub fn run(&mut self) -> Duration {
        (self.0)()
    }
}

/// Runs the jobs in interleaved rounds, and returns each one's median time in seconds.
///
/// In each round a job runs twice and the second run counts, so that none pays for the state in
/// which its neighbour left the caches and the heap.
pub fn race(jobs: &mut [Job<'_>]) -> Vec<f64> {
    let deadline = Instant::now() + TIME_PER_JOB * 2 * jobs.len() as u32;
    let mut times = vec![Vec::new(); jobs.len()];
    for round in 0..MOST_ROUNDS {
        if round >= FEWEST_ROUNDS && Instant::now() > deadline {
            break;
        }
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            job.run();
            times.push(job.run());
        }
    }
    times.into_iter().map(median).collect()
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
