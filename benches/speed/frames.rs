//! The time that the UI thread spends on a frame: input, layout, commands and tessellation.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use eframe::egui::{self, Context, Event, Key, Modifiers, RawInput};
use mlayer::ui::Workbench;

const FRAMES: usize = 120;
const FRAME_INTERVAL: Duration = Duration::from_millis(16);

pub struct Measured {
    /// The median milliseconds for each activity.
    pub times: Vec<(&'static str, f64)>,
    pub idle_repaints: usize,
}

struct Window {
    context: Context,
    app: Workbench,
}

/// The median milliseconds for a keystroke in an entry's name.
pub fn typing_in(registry: &Path, entry: &str) -> f64 {
    let data = tempfile::tempdir().unwrap();
    let mut window = Window::open(registry, data.path());
    window.go(entry);
    window.settle(vec![key(Modifiers::COMMAND, Key::E)]);
    window.time(keystroke)
}

/// `edited` is another version of the registry, to review it against.
pub fn measure(registry: &Path, edited: &Path) -> Measured {
    let data = tempfile::tempdir().unwrap();
    let mut window = Window::open(registry, data.path());
    window.settle(vec![
        Event::PointerMoved(egui::pos2(600.0, 400.0)),
        key(Modifiers::COMMAND, Key::Num3),
    ]);
    let mut times = vec![
        ("scrolling", window.time(wheel)),
        ("filtering", window.time(keystroke)),
    ];

    window.go("lab_0_3");
    window.settle(vec![key(Modifiers::COMMAND, Key::E)]);
    window.settle(vec![Event::Text("x".into())]);
    times.push(("typing in a form", window.time(keystroke)));
    window.settle(vec![key(Modifiers::COMMAND, Key::S)]);
    let saved = std::fs::read_to_string(registry.join("references/part_0.json")).unwrap();
    assert!(
        saved.contains("family 0x"),
        "the typing did not reach the form"
    );

    window.go("Review two folders");
    window.settle(vec![Event::Text(edited.display().to_string())]);
    window.settle(vec![key(Modifiers::NONE, Key::Enter)]);
    times.push(("stepping through a review", window.time(arrow)));
    Measured {
        times,
        idle_repaints: window.idle_repaints(),
    }
}

fn wheel(frame: usize) -> Event {
    Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: egui::vec2(0.0, if frame % 60 < 30 { -120.0 } else { 120.0 }),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    }
}

/// Types a word, and takes it back.
fn keystroke(frame: usize) -> Event {
    match "unit".chars().nth(frame % 8) {
        Some(letter) => Event::Text(letter.into()),
        None => key(Modifiers::NONE, Key::Backspace),
    }
}

fn arrow(frame: usize) -> Event {
    key(
        Modifiers::NONE,
        if frame.is_multiple_of(2) {
            Key::ArrowDown
        } else {
            Key::ArrowUp
        },
    )
}

fn key(modifiers: Modifiers, key: Key) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }
}

impl Window {
    fn open(registry: &Path, data: &Path) -> Self {
        let context = Context::default();
        let app = Workbench::new(&context, Some(data.into()), Some(registry.into()));
        let mut window = Self { app, context };
        window.settle(Vec::new());
        window
    }
    fn frame(&mut self, events: Vec<Event>) -> f64 {
        let input = RawInput {
            screen_rect: Some(egui::Rect::from_min_size(
                egui::Pos2::ZERO,
                egui::vec2(1280.0, 800.0),
            )),
            events,
            ..RawInput::default()
        };
        let start = Instant::now();
        let mut output = self.context.run_ui(input, |ui| {
            self.app.tend(ui.ctx());
            self.app.show(ui);
        });
        output.textures_delta.clear();
        std::hint::black_box(
            self.context
                .tessellate(output.shapes, output.pixels_per_point),
        );
        start.elapsed().as_secs_f64() * 1e3
    }

    fn settle(&mut self, events: Vec<Event>) {
        self.frame(events);
        let mut quiet_frames = 0;
        while quiet_frames < 30 {
            std::thread::sleep(Duration::from_millis(2));
            self.frame(Vec::new());
            quiet_frames = if self.app.is_idle() {
                quiet_frames + 1
            } else {
                0
            };
        }
    }

    /// Runs a command, or opens an entry, through the palette.
    fn go(&mut self, query: &str) {
        for event in [
            key(Modifiers::COMMAND, Key::K),
            Event::Text(query.into()),
            key(Modifiers::NONE, Key::Enter),
        ] {
            self.settle(vec![event]);
        }
    }

    fn idle_repaints(&mut self) -> usize {
        // The watcher looks at the saved file once, and after that nothing should stir.
        std::thread::sleep(Duration::from_secs(2));
        self.settle(Vec::new());
        let repaints = Arc::new(AtomicUsize::new(0));
        let counter = repaints.clone();
        self.context.set_request_repaint_callback(move |_| {
            counter.fetch_add(1, Ordering::Relaxed);
        });
        self.frame(Vec::new());
        std::thread::sleep(Duration::from_secs(3));
        repaints.load(Ordering::Relaxed)
    }

    /// One event in every frame, while the work that they cause goes on in the background.
    fn time(&mut self, event: impl Fn(usize) -> Event) -> f64 {
        let timed = |frame| {
            std::thread::sleep(FRAME_INTERVAL);
            self.frame(vec![event(frame)])
        };
        let median = crate::median(&mut (0..FRAMES).map(timed).collect::<Vec<_>>());
        self.settle(Vec::new());
        median
    }
}
