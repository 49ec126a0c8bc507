//! Notices when a file is saved, whether it is written in place or renamed over.

use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(60);

/// None while there is no such file.
type Stamp = Option<(Option<SystemTime>, u64, u64)>;

pub struct Files {
    paths: Vec<PathBuf>,
    loaded: Vec<Stamp>,
    seen: Vec<Stamp>,
    looked: Instant,
}

fn stamp(path: &PathBuf) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    #[cfg(unix)]
    let identity = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let identity = 0;
    Some((metadata.modified().ok(), metadata.len(), identity))
}

impl Files {
    pub fn watch(paths: Vec<PathBuf>) -> Files {
        let loaded: Vec<Stamp> = paths.iter().map(stamp).collect();
        Files { paths, seen: loaded.clone(), loaded, looked: Instant::now() }
    }

    /// True once for each save. It waits to see the same files twice, so as not to catch a save half done.
    pub fn are_saved(&mut self) -> bool {
        if self.looked.elapsed() < INTERVAL {
            return false;
        }
        self.looked = Instant::now();
        // A pipe or a device, such as `/dev/stdin`, cannot be read a second time.
        if self.paths.iter().any(|path| path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())) {
            return false;
        }
        let earlier = std::mem::replace(&mut self.seen, self.paths.iter().map(stamp).collect());
        self.seen == earlier && std::mem::replace(&mut self.loaded, earlier) != self.seen
    }
}
