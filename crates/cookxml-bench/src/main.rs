//! The runs that take the time.

fn main() -> std::process::ExitCode {
    cookxml_bench::main(None)
}
