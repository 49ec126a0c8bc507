use super::*;
pub fn command(_: args::Visualiser, _: Charset) -> anyhow::Result<Status> { Ok(Status::Success) }
