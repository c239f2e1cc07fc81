//! Two or more diseases in one model.

messages! {
    pub enum DiseaseError {}
}
