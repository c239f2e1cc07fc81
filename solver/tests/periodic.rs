//! R₀ for seasons and campaigns.
