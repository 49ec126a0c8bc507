//! The recordings of a program, the position in each, and the work in hand.

use std::time::{Duration, Instant};

use super::job::Job;
use super::watched::Watched;
use crate::languages::{Request, Setup, Viewpoint};
use crate::present::{Growth, Judged, Needs, verdict};
use crate::rules::ViewKind;
use crate::syntax::print::Charset;
use crate::trace::{Chooser, Ending, Halt, Lockstep, Process, Recording, Run, Tape};
use crate::tui::options::Options;

/// How far, and for how long, a run is recorded ahead unasked, so that the screen can say how long it is.
const AHEAD: u64 = 200_000;
const AHEAD_TIME: Duration = Duration::from_millis(500);
/// The part of that which comes before the first frame.
const HEAD_START: Duration = Duration::from_millis(2);
/// A program with more nodes than this is typed only on request.
const TYPED_AT_ONCE: usize = 2_000;

pub struct Session {
    pub request: Request,
    pub setup: Setup,
    pub viewpoint: Viewpoint,
    pub typing: Option<Judged>,
    pub needs: Needs,
    /// The derivation of the big-step view, once that has been shown, and the position in it.
    pub growth: Option<Growth>,
    pub(super) grown: u64,
    pub charset: Charset,
    pub tape: Tape,
    /// Something to tell the user, until the next key.
    pub notice: Option<String>,
    pub(super) limit: u64,
    pub(super) tracks: Tracks,
    /// The view in which the user last moved.
    pub(super) anchor: Viewpoint,
    /// By viewpoint, whether its position matches the anchor's.
    pub(super) is_aligned: [bool; 4],
    pub(super) job: Option<Job>,
    /// Where the user was going when the run asked for input.
    pub wanted: Option<u64>,
}

pub(super) struct Track {
    pub(super) recording: Recording<Watched>,
    pub(super) position: u64,
    pub(super) idle_time: Duration,
}

/// By viewpoint, its track or why it has none. One is looked up only once it is known to be there.
pub(super) struct Tracks([Result<Track, String>; 4]);

impl Tracks {
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Track> {
        self.0.iter_mut().flatten()
    }

    pub fn lack(&self, viewpoint: Viewpoint) -> Option<&String> {
        self.0[viewpoint as usize].as_ref().err()
    }
}

impl std::ops::Index<Viewpoint> for Tracks {
    type Output = Track;

    fn index(&self, viewpoint: Viewpoint) -> &Track {
        self.0[viewpoint as usize].as_ref().expect("no one goes to a view that is lacking")
    }
}

impl std::ops::IndexMut<Viewpoint> for Tracks {
    fn index_mut(&mut self, viewpoint: Viewpoint) -> &mut Track {
        self.0[viewpoint as usize].as_mut().expect("no one goes to a view that is lacking")
    }
}

impl Track {
    pub fn new(
        setup: &Setup,
        viewpoint: Viewpoint,
        chooser: Chooser,
        tape: &Tape,
        limit: u64,
    ) -> Result<Track, String> {
        let start = |kind, chooser| {
            let view = setup.semantics(kind)?;
            Ok::<_, String>(Run::new(view, verdict::start(setup, view)?, chooser, tape))
        };
        let watched = match viewpoint.kinds() {
            [ViewKind::BigStep] => return Err("a big-step view has no run".to_owned()),
            [only] => Watched::One(start(*only, chooser)?),
            _ => Watched::Both(Box::new(Lockstep::new(
                start(ViewKind::Sos, Chooser::default())?,
                start(ViewKind::Machine, chooser)?,
            ))),
        };
        Ok(Track { recording: Recording::new(watched, limit), position: 0, idle_time: Duration::ZERO })
    }
}

impl Session {
    pub fn new(request: Request, setup: Setup, options: &Options) -> Result<Session, String> {
        let viewpoint = options.view.unwrap_or(setup.view);
        let mut session = Session::starting(
            request,
            setup,
            viewpoint,
            options.chooser.clone(),
            Tape::default(),
            options.limit,
            options.charset,
        )?;
        session.go_to(options.step.unwrap_or(0));
        Ok(session)
    }

    fn starting(
        request: Request,
        setup: Setup,
        viewpoint: Viewpoint,
        chooser: Chooser,
        tape: Tape,
        limit: u64,
        charset: Charset,
    ) -> Result<Session, String> {
        let viewpoint = if setup.has(viewpoint) { viewpoint } else { setup.view };
        let has_run = setup.has(Viewpoint::Sos) || setup.has(Viewpoint::Machine);
        let viewpoint = if !has_run && setup.goal_view().is_some() { Viewpoint::BigStep } else { viewpoint };
        let anchor = if viewpoint == Viewpoint::BigStep { setup.usual_view() } else { viewpoint };
        let track = |own: Viewpoint| {
            Track::new(&setup, own, if own == anchor { chooser.clone() } else { Chooser::default() }, &tape, limit)
        };
        let tracks = Tracks(Viewpoint::ALL.map(track));
        tracks.lack(viewpoint).filter(|_| viewpoint != Viewpoint::BigStep).cloned().map_or(Ok(()), Err)?;
        let typing = if setup.program.term.size() <= TYPED_AT_ONCE { Judged::typing(&setup) } else { None };
        let is_aligned = Viewpoint::ALL.map(|own| own == anchor);
        Ok(Session {
            request,
            needs: Needs {
                is_ill_typed: typing.as_ref().is_some_and(|judged| !judged.is_derived()),
                ..Needs::of(&setup)
            },
            growth: None,
            grown: 0,
            setup,
            viewpoint,
            typing,
            charset,
            tape,
            notice: None,
            limit,
            tracks,
            anchor,
            is_aligned,
            job: None,
            wanted: None,
        })
    }

    /// Starts again with a new setup, and returns to the same position, with the same choices and input.
    pub fn replace(&mut self, setup: Setup) -> Result<(), String> {
        let position = if let Some(Job::Seek(target)) = self.job { target } else { self.position() };
        let runner = if self.is_growing() { self.anchor } else { self.viewpoint };
        let chooser =
            self.tracks.0[runner as usize].as_ref().map(|track| track.recording.restart().chooser).unwrap_or_default();
        *self = Session::starting(
            self.request.clone(),
            setup,
            self.viewpoint,
            chooser,
            self.tape.clone(),
            self.limit,
            self.charset,
        )?;
        self.go_to(position);
        Ok(())
    }

    /// Those that the language has.
    pub fn viewpoints(&self) -> Vec<Viewpoint> {
        Viewpoint::ALL
            .into_iter()
            .filter(|viewpoint| self.setup.has(*viewpoint) || *viewpoint == self.viewpoint)
            .collect()
    }

    /// The program's file, if it has one, and the rule files.
    pub fn files(&self) -> Vec<std::path::PathBuf> {
        self.request
            .path()
            .map(Into::into)
            .into_iter()
            .chain(self.setup.program.language.paths.iter().cloned())
            .collect()
    }

    fn track(&self) -> &Track {
        &self.tracks[self.viewpoint]
    }

    pub(super) fn recording(&mut self) -> &mut Recording<Watched> {
        &mut self.tracks[self.viewpoint].recording
    }

    pub fn position(&self) -> u64 {
        if self.is_growing() { self.grown } else { self.track().position }
    }

    /// How far the run is recorded, and whether that is all of it.
    pub fn extent(&self) -> (u64, bool) {
        if self.is_growing() {
            return self.growth.as_ref().map_or((0, false), |growth| (growth.extent(), true));
        }
        let recording = &self.track().recording;
        let is_whole = recording
            .halt()
            .is_some_and(|halt| !matches!(halt, Halt::Input | Halt::Ended(Ending::Diverges { .. } | Ending::Limit(_))));
        (recording.frontier().position(), is_whole)
    }

    /// Why there is no step from this position, if there is none.
    pub fn halt(&self) -> Option<&Halt> {
        if self.is_growing() {
            return None;
        }
        self.track().recording.halt().filter(|_| self.position() == self.extent().0)
    }

    /// Whether there is no next step here.
    pub fn is_at_end(&self) -> bool {
        self.halt().is_some() || self.extent() == (self.position(), true)
    }

    /// Takes the step with this index among those that are possible here.
    pub fn pick(&mut self, index: usize) {
        let position = self.position();
        self.recording().pick(position, index);
        self.tracks[self.viewpoint].idle_time = Duration::ZERO;
        let steps = self.recording().frontier().leader().steps;
        self.recording().extend(|watched| watched.leader().steps > steps, None);
        self.go_to(self.extent().0);
    }

    pub fn has_idle_work(&self) -> bool {
        if self.is_growing() {
            return self.growth.is_none();
        }
        let Track { recording, position, idle_time } = self.track();
        recording.halt().is_none() && *idle_time < AHEAD_TIME && recording.frontier().position() < position + AHEAD / 2
    }

    /// Records ahead. It always has the step from the current position, whatever that takes.
    pub fn look_ahead(&mut self, deadline: Instant) {
        if self.is_growing() {
            return self.derive();
        }
        let (position, began, has_time) = (self.position(), Instant::now(), self.has_idle_work());
        self.recording().extend(|watched| watched.position() > position, None);
        if has_time {
            self.recording().extend(|watched| watched.position() > position + AHEAD, Some(deadline));
            self.tracks[self.viewpoint].idle_time += began.elapsed();
        }
    }

    /// Puts the current view at a recorded position.
    pub(super) fn settle(&mut self, position: u64) {
        self.tracks[self.viewpoint].position = position;
        self.look_ahead(Instant::now() + HEAD_START);
    }
}
