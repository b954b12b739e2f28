//! Every line, bound and proof is held to plain enumeration, on small problems from fixed seeds.

mod additive;
mod case;
mod claims;
mod general;
mod interface;
mod oracle;
mod people;
