//! Which groups drive an epidemic.
