//! Each folder of `src/` uses only those before it in `src/lib.rs`, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};

use crate::{files_under, project};

/// A module or an item, from the root of the crate.
type Path = Vec<String>;

#[derive(Default)]
struct Module {
    imports: Vec<Path>,
    /// What it only passes on, with `pub use`.
    exports: Vec<Path>,
}

/// `a::{b, c::{d, e as f}}` is `a::b`, `a::c::d` and `a::c::e`.
fn paths_in(tree: &str) -> Vec<Path> {
    let (mut paths, mut path, mut open) = (Vec::new(), Path::new(), vec![0]);
    for piece in format!("{tree},").split_inclusive(['{', '}', ',']) {
        let (words, mark) = piece.split_at(piece.len() - 1);
        path.extend(words.split("::").filter_map(|word| word.split_whitespace().next()).map(String::from));
        if mark == "{" {
            open.push(path.len());
            continue;
        }
        paths.extend((!words.trim().is_empty()).then(|| path.clone()));
        open.truncate(open.len() - usize::from(mark == "}"));
        path.truncate(open[open.len() - 1]);
    }
    paths
}

fn from_root(module: &Path, path: Path) -> Path {
    path.into_iter().fold(module.clone(), |mut whole, word| {
        match word.as_str() {
            "crate" => whole.clear(),
            "super" => _ = whole.pop(),
            "self" => {}
            _ => whole.push(word),
        }
        whole
    })
}

fn read(name: &Path, text: &str) -> Module {
    let code = text.split("#[cfg(test)]").next().unwrap().lines().filter(|line| !line.trim_start().starts_with("//"));
    let (mut module, code) = (Module::default(), code.map(|line| format!("\n{line}")).collect::<String>());
    for (start, _) in code.match_indices("use ") {
        let list = match code[..start].rsplit('\n').next().unwrap().trim() {
            "" => &mut module.imports,
            "pub" | "pub(super)" | "pub(crate)" => &mut module.exports,
            _ => continue,
        };
        let tree = code[start + 4..].split(';').next().unwrap();
        list.extend(paths_in(tree).into_iter().map(|path| from_root(name, path)));
    }
    // A path that is written out in the code is an import too.
    for line in code.lines().filter(|line| !line.contains("use ")) {
        let words = line.split(|mark: char| !(mark.is_alphanumeric() || matches!(mark, '_' | ':')));
        let written = words.filter(|word| word.starts_with("crate::") || word.starts_with("super::"));
        module.imports.extend(written.flat_map(paths_in).map(|path| from_root(name, path)));
    }
    module
}

fn modules() -> BTreeMap<Path, Module> {
    let source = project("src");
    let files = files_under(&source).into_iter().filter(|file| file.extension().is_some_and(|ending| ending == "rs"));
    let named = files.map(|file| {
        let inner = file.strip_prefix(&source).unwrap().with_extension("");
        let name: Path = inner.iter().map(|part| part.to_str().unwrap().into()).filter(|part| part != "mod").collect();
        let module = read(&name, &std::fs::read_to_string(file).unwrap());
        (name, module)
    });
    named.filter(|(name, _)| name[..] != ["lib"] && name[..] != ["main"]).collect()
}

/// The file that defines what a path names.
fn home<'m>(modules: &'m BTreeMap<Path, Module>, path: &Path) -> Option<&'m Path> {
    let (name, module) = (1..=path.len()).rev().find_map(|length| modules.get_key_value(&path[..length]))?;
    let passed_on = module.exports.iter().find(|export| export.last() == path.get(name.len()) && *export != path);
    passed_on.map_or(Some(name), |export| home(modules, export))
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let library = std::fs::read_to_string(project("src/lib.rs")).unwrap();
    let order: Vec<_> = library.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let rank = |path: &Path| order.iter().position(|folder| *folder == path[0]).expect("a folder in src/lib.rs");
    let mut crossings = 0;
    for (name, module) in modules() {
        for path in module.imports.iter().chain(&module.exports) {
            assert!(rank(path) <= rank(&name), "{} uses {}", name.join("::"), path.join("::"));
            assert!((&*name[0], &*path[0]) != ("tui", "export"), "{} uses {}", name.join("::"), path.join("::"));
            crossings += usize::from(rank(path) < rank(&name));
        }
    }
    assert!(crossings > 500, "only {crossings} imports from other folders were found");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let modules = modules();
    let used_by = |name: &Path| modules[name].imports.iter().filter_map(|path| home(&modules, path));
    let mut uses: BTreeMap<&Path, BTreeSet<&Path>> =
        modules.keys().map(|name| (name, used_by(name).filter(|used| *used != name).collect())).collect();
    assert!(uses.values().map(BTreeSet::len).sum::<usize>() > 500, "too few imports were found");
    // A file that uses nothing, or that nothing uses, is on no circle.
    while let Some(free) =
        uses.keys().copied().find(|name| uses[name].is_empty() || uses.values().all(|used| !used.contains(name)))
    {
        uses.remove(free);
        uses.values_mut().for_each(|used| _ = used.remove(free));
    }
    let edges = uses.iter().flat_map(|(name, used)| used.iter().map(|used| [name.join("::"), used.join("::")]));
    assert!(uses.is_empty(), "{}", edges.map(|edge| edge.join(" uses ") + "\n").collect::<String>());
}

#[test]
fn a_use_line_is_read_as_its_paths() {
    let module = read(&vec!["a".into(), "b".into()], "use super::{c::{self, D}, e as f};\nfn g() { crate::h::i() }");
    assert_eq!(
        module.imports.iter().map(|path| path.join("::")).collect::<Vec<_>>(),
        ["a::c", "a::c::D", "a::e", "h::i"]
    );
}
