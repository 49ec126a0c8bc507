//! The quiz: the question at the current position, and the score.

use crate::engine::Thread;
use crate::present::quiz::{Answer, answers};
use crate::present::{Next, Scene};

#[derive(Default)]
pub struct Quiz {
    /// None where there is no next step, and once it has been named.
    pub question: Option<Question>,
    pub asked: u64,
    pub right_first_time: u64,
}

pub struct Question {
    pub answers: Vec<Answer>,
    pub thread: Option<Thread>,
    /// In the order in which they were picked.
    pub wrong_picks: Vec<usize>,
}

impl Quiz {
    pub fn ask(&mut self, scene: &Scene<'_>) {
        self.question = match &scene.next {
            Next::Step(derivation) => Some(Question {
                answers: answers(&scene.now, derivation),
                thread: derivation.thread,
                wrong_picks: Vec::new(),
            }),
            _ => None,
        };
    }

    /// True if that was the right answer.
    pub fn pick(&mut self, index: usize) -> bool {
        let Some(question) = self.question.as_mut().filter(|question| index < question.answers.len()) else {
            return false;
        };
        let (is_first, is_right) = (question.wrong_picks.is_empty(), question.answers[index].objection.is_none());
        self.asked += u64::from(is_first);
        self.right_first_time += u64::from(is_first && is_right);
        question.wrong_picks.push(index);
        self.question.take_if(|_| is_right).is_some()
    }
}
