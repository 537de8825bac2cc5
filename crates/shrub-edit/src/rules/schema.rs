//! Makes the JSON schema that `shrub schema rules` prints. `UPDATE_EXPECT=1` rewrites it.

use expect_test::expect_file;
use schemars::generate::SchemaSettings;
use schemars::{Schema, SchemaGenerator, json_schema};
use shrub_syntax::Notation;

use super::stored::StoredFile;
use crate::Kind;

pub(super) fn notations(_: &mut SchemaGenerator) -> Schema {
    one_or_many_of(&Vec::from_iter(Notation::ALL.iter().map(|notation| notation.name())))
}

pub(super) fn kinds(_: &mut SchemaGenerator) -> Schema {
    one_or_many_of(Kind::NAMES)
}

fn one_or_many_of(names: &[&str]) -> Schema {
    json_schema!({ "anyOf": [{ "enum": names }, { "type": "array", "items": { "enum": names } }] })
}

#[test]
fn the_schema_is_current() {
    let schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<StoredFile>();
    expect_file!["../../../shrub-cli/schemas/rules.json"]
        .assert_eq(&format!("{:#}\n", schema.as_value()));
}
