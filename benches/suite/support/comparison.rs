//! Criterion groups whose members do the same job, and the table that sets them side by side.
//!
//! Criterion chooses what runs and how often. It does not hand back its samples, so each is also
//! kept here, as nanoseconds a unit of work, and the table shows their median.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

const SAMPLES: usize = 10;

/// All comparisons of one run.
pub struct Suite {
    criterion: Criterion,
    tables: Vec<Table>,
}

struct Table {
    name: String,
    unit: &'static str,
    rows: Vec<Row>,
    notes: Vec<String>,
}

struct Row {
    method: String,
    is_peer: bool,
    nanoseconds: f64,
}

impl Suite {
    pub fn from_arguments() -> Self {
        let criterion = Criterion::default()
            .sample_size(SAMPLES)
            .nresamples(2_000)
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(500))
            .configure_from_args();
        let tables = Vec::new();
        Self { criterion, tables }
    }

    /// Starts a comparison whose times are given for one `unit`, such as a symbol or a pattern.
    pub fn compare(&mut self, name: impl Into<String>, unit: &'static str) -> Comparison<'_> {
        let name = name.into();
        let mut group = self.criterion.benchmark_group(&name);
        group.sampling_mode(SamplingMode::Flat);
        self.tables.push(Table {
            name,
            unit,
            rows: Vec::new(),
            notes: Vec::new(),
        });
        let table = self.tables.last_mut().expect("just pushed");
        Comparison { group, table }
    }

    /// Prints each method's time, and each peer's time divided by each of sufflet's.
    pub fn print(&self) {
        for table in self.tables.iter().filter(|table| !table.rows.is_empty()) {
            let ours = || table.rows.iter().filter(|row| !row.is_peer);
            print!("\n{:<48}{:>16}", table.name, format!("ns a {}", table.unit));
            if table.rows.iter().any(|row| row.is_peer) {
                ours().for_each(|own| print!("{:>24}", format!("/ {}", own.method)));
            }
            for row in &table.rows {
                print!("\n  {:<46}{:>16.1}", row.method, row.nanoseconds);
                for own in ours().filter(|_| row.is_peer) {
                    print!("{:>24.2}", row.nanoseconds / own.nanoseconds);
                }
            }
            table.notes.iter().for_each(|note| print!("\n  {note}"));
            println!();
        }
    }
}

/// Methods that do the same job.
///
/// Each is two closures. `prepare` runs once, untimed, and only if the method is picked: let it
/// borrow from a `LazyCell` whatever several methods share. `work` is timed, and returns how many
/// units it did.
pub struct Comparison<'a> {
    group: BenchmarkGroup<'a, WallTime>,
    table: &'a mut Table,
}

impl Comparison<'_> {
    /// Times one of sufflet's methods.
    pub fn ours<D>(
        &mut self,
        method: &str,
        prepare: impl FnOnce() -> D,
        work: impl FnMut(&mut D) -> usize,
    ) {
        self.measure(method, false, prepare, timed(work));
    }

    /// Times a peer.
    pub fn peer<D>(
        &mut self,
        method: &str,
        prepare: impl FnOnce() -> D,
        work: impl FnMut(&mut D) -> usize,
    ) {
        self.measure(method, true, prepare, timed(work));
    }

    /// Adds a peer that reports its own time, as one in another process must.
    pub fn self_timed_peer<D>(
        &mut self,
        method: &str,
        prepare: impl FnOnce() -> D,
        work: impl FnMut(&mut D) -> (usize, Duration),
    ) {
        self.measure(method, true, prepare, work);
    }

    /// Adds a line below the table, for a figure that is not a time.
    pub fn note(&mut self, line: String) {
        self.table.notes.push(line);
    }

    fn measure<D>(
        &mut self,
        method: &str,
        is_peer: bool,
        prepare: impl FnOnce() -> D,
        mut work: impl FnMut(&mut D) -> (usize, Duration),
    ) {
        let (mut prepare, mut data) = (Some(prepare), None);
        self.sample(method, is_peer, &mut |is_run| {
            let data = data.get_or_insert_with(|| prepare.take().expect("the first call")());
            if is_run {
                work(data)
            } else {
                Default::default()
            }
        });
    }

    /// Not generic, so that criterion's machinery is compiled once. `run(false)` only prepares.
    fn sample(
        &mut self,
        method: &str,
        is_peer: bool,
        run: &mut dyn FnMut(bool) -> (usize, Duration),
    ) {
        let mut samples = Vec::new();
        self.group.bench_function(method, |bencher| {
            // Criterion would count the preparation as warm-up, and then take too few iterations.
            run(false);
            bencher.iter_custom(|iterations| {
                let (mut units, mut time) = (0, Duration::ZERO);
                for (more_units, more_time) in (0..iterations).map(|_| run(true)) {
                    (units, time) = (units + more_units, time + more_time);
                }
                samples.push(time.as_nanos() as f64 / units as f64);
                time
            });
        });
        // The samples before the last ones are the warm-up.
        let mut samples = samples.split_off(samples.len().saturating_sub(SAMPLES));
        samples.sort_by(f64::total_cmp);
        if let Some(last) = samples.len().checked_sub(1) {
            self.table.rows.push(Row {
                method: method.into(),
                is_peer,
                nanoseconds: samples[last / 2].midpoint(samples[last.div_ceil(2)]),
            });
        }
    }
}

fn timed<D>(mut work: impl FnMut(&mut D) -> usize) -> impl FnMut(&mut D) -> (usize, Duration) {
    move |data| {
        let start = Instant::now();
        (black_box(work(black_box(data))), start.elapsed())
    }
}
