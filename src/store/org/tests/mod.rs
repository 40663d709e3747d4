mod copies;
mod reading;
mod writing;

use crate::store::Layout;

const LAYOUTS: [Layout; 2] = [Layout::Org2025, Layout::Org2026];
