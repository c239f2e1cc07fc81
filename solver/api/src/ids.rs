//! The places of a model's classes, parameters and series, each with a type of its own.

use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $id:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        pub struct $id(pub usize);

        impl $id {
            /// The first so many, in order.
            pub fn first(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count).map(Self)
            }

            /// Each item with its id, where there is one item for each.
            pub fn enumerate<I: IntoIterator>(items: I) -> impl Iterator<Item = (Self, I::Item)> {
                (0..).map(Self).zip(items)
            }
        }

        id!(indexes $id, [T]);
        id!(indexes $id, Vec<T>);
    };
    (indexes $id:ident, $list:ty) => {
        impl<T> Index<$id> for $list {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $id) -> &T {
                &self[id.0]
            }
        }

        impl<T> IndexMut<$id> for $list {
            #[inline(always)]
            fn index_mut(&mut self, id: $id) -> &mut T {
                &mut self[id.0]
            }
        }
    };
}

id! {
    /// A class, in the order of the text. It indexes the model's classes, and a state.
    ClassId
}
id! {
    /// A parameter, in the order of the text. It indexes the model's parameters, and their values.
    ParameterId
}
id! {
    /// An output, in the order of the text.
    OutputId
}

messages! {
    /// Something that can be read off a run at each time.
    #[derive(Copy)]
    pub enum SeriesId { Class(ClassId), Output(OutputId), AllInfected, ShareInfected, NewInfections }
}

impl SeriesId {
    /// The names in links of the series that every model has. No name in a model has a hyphen.
    pub const ALL_INFECTED: &str = "all-infected";
    pub const SHARE_INFECTED: &str = "share-infected";
    pub const NEW_INFECTIONS: &str = "new-infections";
    pub const DERIVED: [(&str, Self); 3] = [
        (Self::NEW_INFECTIONS, Self::NewInfections),
        (Self::ALL_INFECTED, Self::AllInfected),
        (Self::SHARE_INFECTED, Self::ShareInfected),
    ];

    /// Given the names of a model's classes and outputs, in its own spelling.
    pub fn named<'n>(
        name: &str,
        mut classes: impl Iterator<Item = &'n String>,
        mut outputs: impl Iterator<Item = &'n String>,
    ) -> Option<Self> {
        let class = classes.position(|own| own == name).map(|place| Self::Class(ClassId(place)));
        let output = outputs.position(|own| own == name).map(|place| Self::Output(OutputId(place)));
        let derived = Self::DERIVED.into_iter().find(|(own, _)| *own == name).map(|(_, series)| series);
        class.or(output).or(derived)
    }
}
