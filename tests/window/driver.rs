//! What a user can do to the window, and see in it.

use std::path::Path;
use std::time::{Duration, Instant};

use eframe::egui::accesskit::Role;
use eframe::egui::{self, Key, Modifiers};
use egui_kittest::kittest::NodeT;
use egui_kittest::{Harness, Node};
use mlayer::ui::Workbench;

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Window {
    harness: Harness<'static, Option<Workbench>>,
    clipboard: String,
}

/// Roomy, unless `MLAYER_WINDOW_SIZE` gives another size, such as `1024x700`.
fn window_size() -> [f32; 2] {
    let Ok(size) = std::env::var("MLAYER_WINDOW_SIZE") else {
        return [1400.0, 1300.0];
    };
    let (width, height) = size.split_once('x').expect("a size is written as 1024x700");
    [width, height].map(|length| length.parse().expect("a size is written as 1024x700"))
}

/// Whether `shown` has `text` in it, other than as a part of a longer number.
fn holds(shown: &str, text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    shown.match_indices(text).any(|(at, _)| {
        let (before, after) = (&shown[..at], &shown[at + text.len()..]);
        let starts_within = before
            .strip_suffix(['.', ','])
            .unwrap_or(before)
            .ends_with(is_digit)
            || before.ends_with('−');
        let ends_within = after
            .strip_prefix(['.', ','])
            .unwrap_or(after)
            .starts_with(is_digit);
        !(text.starts_with(is_digit) && starts_within || text.ends_with(is_digit) && ends_within)
    })
}

#[test]
fn a_number_is_seen_only_whole() {
    assert!(holds("0 errors", "0 errors") && holds("Saved 2 files.", "Saved 2"));
    assert!(holds("10 errors, 0 errors", "0 errors") && holds("It is 2.", "is 2"));
    for shown in ["10 errors", "1.0 errors", "1,0 errors", "−0 errors"] {
        assert!(!holds(shown, "0 errors"), "{shown}");
    }
    assert!(!holds("Used by 12", "Used by 1") && !holds("gives 1.5", "gives 1"));
}

impl Window {
    pub fn open(registry: Option<&Path>) -> Self {
        Self::with_data(registry, None)
    }

    /// Starts the program with a folder for its settings and recovery files.
    pub fn with_data(registry: Option<&Path>, data: Option<&Path>) -> Self {
        let (registry, data) = (registry.map(Path::to_owned), data.map(Path::to_owned));
        let show = move |ui: &mut egui::Ui, app: &mut Option<Workbench>| match app {
            Some(app) => {
                app.tend(ui.ctx());
                app.show(ui);
            }
            // The fonts that this installs take effect in the next frame.
            None => {
                *app = Some(Workbench::new(ui.ctx(), data.clone(), registry.clone()));
                // Nobody sees the pixels, and these make each glyph many times as slow to draw.
                ui.ctx().all_styles_mut(|style| {
                    style.visuals.text_options.font_hinting = false;
                    style.visuals.text_options.subpixel_binning = false;
                });
            }
        };
        let harness = Harness::builder()
            .with_size(window_size())
            .with_os(egui::os::OperatingSystem::Nix)
            .with_max_steps(500)
            .build_ui_state(show, None);
        let mut window = Self {
            harness,
            clipboard: String::new(),
        };
        window.settle();
        window
    }

    /// Draws frames until the work in the background has ended.
    pub fn settle(&mut self) -> &mut Self {
        let (start, mut quiet_frames) = (Instant::now(), 0);
        while quiet_frames < 3 {
            assert!(start.elapsed() < PATIENCE, "the window never came to rest");
            let is_idle = |harness: &Harness<'_, Option<Workbench>>| {
                harness.state().as_ref().is_some_and(Workbench::is_idle)
            };
            let was_idle = is_idle(&self.harness);
            self.harness.step();
            for command in &self.harness.output().platform_output.commands {
                if let egui::OutputCommand::CopyText(text) = command {
                    self.clipboard.clone_from(text);
                }
            }
            quiet_frames = if was_idle && is_idle(&self.harness) {
                quiet_frames + 1
            } else {
                0
            };
            let app = self.harness.state().as_ref();
            while app.is_some_and(Workbench::is_working) && start.elapsed() < PATIENCE {
                std::thread::sleep(Duration::from_millis(2));
            }
        }
        self.harness.check_accessibility();
        self
    }

    /// The label or value of everything on show.
    fn texts(&self) -> Vec<String> {
        self.harness
            .root()
            .children_recursive()
            .flat_map(|node| [node.accesskit_node().label(), node.value()])
            .flatten()
            .collect()
    }

    /// The control with this label, or failing that the text. Of several, the one on top.
    #[track_caller]
    fn find(&self, label: &str, is_field: bool) -> Node<'_> {
        let nodes = || self.harness.root().children_recursive();
        let has_role = |node: &Node<'_>| match node.accesskit_node().role() {
            Role::TextInput | Role::MultilineTextInput => is_field,
            Role::Label | Role::TextRun => false,
            _ => !is_field,
        };
        let control = nodes()
            .filter(|node| {
                has_role(node) && node.accesskit_node().label().as_deref() == Some(label)
            })
            .last();
        let found = control
            .or_else(|| nodes().find(|node| !is_field && node.value().as_deref() == Some(label)));
        found.unwrap_or_else(|| panic!("nothing is labelled “{label}” among {:?}", self.texts()))
    }

    /// Scrolls to a control as a user would have to, and fails if it cannot be had in the window.
    #[track_caller]
    fn reach(&mut self, label: &str, is_field: bool) -> Node<'_> {
        let control = self.find(label, is_field);
        // What a scroll area hides of a control is cut from the part that takes clicks.
        let clickable = self.harness.ctx.interactive_rects_last_pass();
        if !clickable.contains(&control.rect()) {
            control.scroll_to_me();
            self.settle();
        }
        let control = self.find(label, is_field);
        let window = egui::Rect::from_min_size(egui::Pos2::ZERO, window_size().into());
        assert!(
            window.contains(control.rect().center()),
            "“{label}” is outside the window"
        );
        control
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) -> &mut Self {
        self.reach(label, false).click();
        self.settle()
    }

    /// Two clicks in one place, within the time of a double click.
    #[track_caller]
    pub fn double_click(&mut self, label: &str) -> &mut Self {
        let position = self.reach(label, false).rect().center();
        self.harness.hover_at(position);
        let delay = |seconds| {
            move |options: &mut egui::Options| {
                options.input_options.max_double_click_delay = seconds
            }
        };
        self.harness.ctx.options_mut(delay(0.8));
        for _ in 0..2 {
            self.harness.drag_at(position);
            self.harness.event(egui::Event::PointerButton {
                pos: position,
                button: egui::PointerButton::Primary,
                pressed: false,
                modifiers: Modifiers::NONE,
            });
        }
        self.harness.step();
        self.harness.ctx.options_mut(delay(0.3));
        self.settle()
    }

    #[track_caller]
    pub fn click_with(&mut self, modifiers: Modifiers, label: &str) -> &mut Self {
        self.reach(label, false).click_modifiers(modifiers);
        self.settle()
    }

    #[track_caller]
    pub fn right_click(&mut self, label: &str) -> &mut Self {
        self.reach(label, false).click_secondary();
        self.settle()
    }

    /// Clicks into a field, and leaves its text to the program.
    #[track_caller]
    pub fn enter(&mut self, label: &str) -> &mut Self {
        self.reach(label, true).click();
        self.settle()
    }

    /// Replaces the text of a field.
    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        self.reach(label, true).click();
        self.harness.step();
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        if text.is_empty() {
            self.press(Key::Backspace)
        } else {
            self.paste(text)
        }
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.harness.event(egui::Event::Paste(text.into()));
        self.settle()
    }

    pub fn type_text(&mut self, text: &str) -> &mut Self {
        self.harness.event(egui::Event::Text(text.into()));
        self.settle()
    }

    pub fn press(&mut self, key: Key) -> &mut Self {
        self.harness.key_press(key);
        self.settle()
    }

    pub fn shift(&mut self, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(Modifiers::SHIFT, key);
        self.settle()
    }

    pub fn alt(&mut self, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(Modifiers::ALT, key);
        self.settle()
    }

    pub fn control(&mut self, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle()
    }

    /// Opens a picker, searches it, and takes the first result.
    #[track_caller]
    pub fn pick(&mut self, label: &str, query: &str) -> &mut Self {
        self.click(label).type_text(query).press(Key::Enter)
    }

    /// Runs a command, or opens an entry, through the palette.
    pub fn go(&mut self, query: &str) -> &mut Self {
        self.control(Key::K).type_text(query).press(Key::Enter)
    }

    /// Opens the first entry that a filter leaves in a table.
    #[track_caller]
    pub fn open_row(&mut self, table: &str, filter: &str) -> &mut Self {
        self.go(table).fill("Filter", filter).press(Key::Enter)
    }

    #[track_caller]
    pub fn answer_path(&mut self, label: &str, path: &Path) -> &mut Self {
        self.fill(label, path.to_str().unwrap()).press(Key::Enter)
    }

    #[track_caller]
    pub fn convert(&mut self, line: &str) -> &mut Self {
        self.control(Key::Num1).fill("One line", line)
    }

    /// Clicks the close button of a window that is hidden, so that no frame is drawn. Returns what
    /// the program then asks of the window.
    pub fn close_while_hidden(&mut self) -> Vec<egui::ViewportCommand> {
        let mut input = egui::RawInput::default();
        let viewport = input.viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.events.push(egui::ViewportEvent::Close);
        let context = self.harness.ctx.clone();
        let app = self.harness.state_mut().as_mut().unwrap();
        let output = context.run_logic(&input, |context| app.tend(context));
        output.viewport_commands.into_values().flatten().collect()
    }

    /// Presses keys with Ctrl in successive frames, without waiting for any work to end.
    pub fn hurry(&mut self, keys: &[Key]) -> &mut Self {
        for &key in keys {
            self.harness.key_press_modifiers(Modifiers::COMMAND, key);
            self.harness.step();
        }
        self
    }

    /// Presses a key without waiting for the work that it starts.
    pub fn start_with(&mut self, key: Key) -> &mut Self {
        self.harness.key_press(key);
        self.harness.run_steps(3);
        self
    }

    pub fn drop_path(&mut self, path: &Path) -> &mut Self {
        #[derive(Debug)]
        struct Dropped(std::path::PathBuf);
        impl egui::DroppedFile for Dropped {
            fn path(&self) -> &Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                Ok(Vec::new())
            }
        }
        self.harness
            .input_mut()
            .dropped_files
            .push(std::sync::Arc::new(Dropped(path.into())));
        self.settle()
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        assert!(self.shows(text), "“{text}” is not among {:?}", self.texts());
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        let texts = self.texts();
        assert!(
            !texts.iter().any(|shown| shown.contains(text)),
            "“{text}” is among {texts:?}"
        );
        self
    }

    /// For what the window notices by itself, in its own time.
    #[track_caller]
    pub fn comes_to_see(&mut self, text: &str) -> &mut Self {
        let start = Instant::now();
        while !self.settle().shows(text) && start.elapsed() < Duration::from_secs(60) {
            std::thread::sleep(Duration::from_millis(100));
        }
        self.sees(text)
    }

    #[track_caller]
    pub fn value(&self, label: &str) -> String {
        self.find(label, true).value().unwrap_or_default()
    }

    pub fn clipboard(&self) -> &str {
        &self.clipboard
    }

    /// Whether the window stops asking to be repainted once its animations have ended.
    pub fn comes_to_rest(&mut self) -> bool {
        self.harness.try_run().is_ok()
            && self
                .harness
                .output()
                .viewport_output
                .values()
                .all(|viewport| viewport.repaint_delay == Duration::MAX)
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| holds(shown, text))
    }
}
