//! kpv2
