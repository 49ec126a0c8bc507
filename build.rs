fn main() -> Result<(), Box<dyn std::error::Error>> {
    // These folders are built into the binary.
    println!("cargo::rerun-if-changed=rules");
    println!("cargo::rerun-if-changed=samples");
    println!("cargo::rerun-if-changed=grammars");
    lalrpop::Configuration::new().set_in_dir("grammars").set_out_dir(std::env::var("OUT_DIR")?).process()
}
