//! Keeping a signal from ending the process halfway through a step.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::{flag, low_level};

/// Runs `step` to its end, and then lets a signal that came meanwhile end the process.
///
/// The handlers stay, so this is for a command's last step.
pub fn put_off_during(step: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let signals = TERM_SIGNALS.iter();
    #[cfg(unix)]
    let signals = signals.chain(&[signal_hook::consts::SIGHUP]);

    let caught = Arc::new(AtomicUsize::new(0));
    for &signal in signals {
        flag::register_usize(signal, Arc::clone(&caught), signal as usize)?;
    }
    step()?;
    match caught.load(Ordering::SeqCst) {
        0 => Ok(()),
        signal => low_level::emulate_default_handler(signal as _),
    }
}
