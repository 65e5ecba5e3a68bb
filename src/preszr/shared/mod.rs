//! What the pointers share with the encoder and the decoder.

mod chains;
mod channel;

pub(super) use chains::{ChainLink, Chains};
pub(super) use channel::{Identities, Link, Offer, Posted, Registry, Ticket, Written};
