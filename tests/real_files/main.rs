//! Tests on other people's files, which are read in place from `../shared/data`.

mod digester;

fn data(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(name)
}
