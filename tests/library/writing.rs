//! The key `w`, with which a student writes the next configuration.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::driver::{Driver, options};
use super::request;
use crate::languages::{Change, Request};

fn writing(request: Request) -> Driver {
    let mut driver = Driver::open(request, options());
    driver.keys("w").shows("Write the next configuration");
    driver
}

fn retype<'d>(driver: &'d mut Driver, text: &str) -> &'d mut Driver {
    driver.send(Event::Key(KeyEvent::new(KeyCode::Char('u'), KeyModifiers::CONTROL)));
    driver.keys(text).keys("⏎")
}

#[test]
fn the_copy_is_edited_and_a_right_line_is_taken() {
    let mut driver = writing(request("while", "q := 6 * 7"));
    driver.shows("⟨q := 6 * 7, {}, none⟩").lacks("42").keys("⏎").shows("the same as the line before");
    retype(&mut driver, "<q := 41, {}>").shows("`41` does not match").lacks("42");
    driver.keys("←←←←←");
    driver.send(Event::Key(KeyCode::Backspace.into()));
    driver.keys("2⏎").shows("Right").lacks("Write the next").keys("w").shows("⟨q := 42, {}, none⟩");
    retype(&mut driver, "<stop, {q = 42}>").keys("w").shows("no next step");
}

#[test]
fn a_step_that_is_not_the_default_is_taken_too() {
    let changes = vec![Change("full-beta".into())];
    let mut driver = writing(Request { changes, ..request("lambda", "(λa. a a) ((λb. b) p)") });
    retype(&mut driver, "(\\c. c c) p").shows("Right").keys("w").shows("│ (λa. a a) p ");
    driver.keys("⎋").lacks("Write the next");
}
