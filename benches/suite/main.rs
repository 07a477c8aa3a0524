//! Every benchmark, each beside its peers. `cargo bench --bench suite` ends with the ratios.
//!
//! Criterion's options follow `--`: a regular expression picks benchmarks by name, and `--quick`
//! takes fewer samples. Data is loaded and indexes are built only for what is picked.

mod analysis;
mod builders;
mod matrix_build;
mod matrix_search;
mod navigator;
mod support;
mod text;

fn main() {
    let mut suite = support::Suite::from_arguments();
    text::run(&mut suite);
    matrix_build::run(&mut suite);
    matrix_search::run(&mut suite);
    builders::run(&mut suite);
    analysis::run(&mut suite);
    navigator::run(&mut suite);
    suite.print();
}
