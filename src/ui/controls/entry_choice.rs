//! A button that opens a search for an entry.

use eframe::egui::{self, Button, Key, Popup, PopupCloseBehavior, Response, RichText, Ui, Vec2};

use crate::model::{EntryId, Kind};
use crate::ui::env::Env;
use crate::ui::picker::{Hit, Picked};
use crate::ui::theme::ROW_HEIGHT;
use crate::ui::widgets::{self, Icon};

const MIN_POPUP_WIDTH: f32 = 300.0;

pub struct EntryChoice<'a> {
    /// Its label for screen readers.
    pub name: &'a str,
    /// The name of what is chosen now.
    pub current: Option<&'a str>,
    /// The entry that the search opens on.
    pub selected: Option<EntryId>,
    pub placeholder: &'a str,
    pub kinds: &'static [Kind],
    /// Whether the choice may be none.
    pub is_optional: bool,
}

pub struct ChoiceResponse {
    pub button: Response,
    /// The new choice, if one was made in this frame. It may be that of no entry.
    pub chosen: Option<Option<EntryId>>,
}

impl ChoiceResponse {
    /// The entry that was chosen in this frame.
    pub fn entry(&self) -> Option<EntryId> {
        self.chosen.flatten()
    }
}

impl EntryChoice<'_> {
    pub fn show(&self, ui: &mut Ui, env: &mut Env<'_>, width: f32) -> ChoiceResponse {
        let button = self.button(ui, width);
        if button.clicked() {
            env.picker.open_on(self.selected);
        }
        let width = width.max(MIN_POPUP_WIDTH);
        let popup = Popup::from_toggle_button_response(&button)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .width(width)
            .layout(egui::Layout::top_down(egui::Align::Min));
        let Some(shown) = popup.show(|ui| self.search(ui, env, width)) else {
            return ChoiceResponse {
                button,
                chosen: None,
            };
        };
        if shown.inner.is_some() || ui.input(|input| input.key_pressed(Key::Escape)) {
            Popup::close_all(ui.ctx());
            button.request_focus();
        }
        let chosen = match shown.inner {
            Some(Picked::Extra(())) => Some(None),
            Some(Picked::Entry(id)) if Some(id) == self.selected => None,
            // The results may be of an index that had an entry which has gone since.
            Some(Picked::Entry(id)) if env.registry().get(id).is_some() => Some(Some(id)),
            _ => None,
        };
        ChoiceResponse { button, chosen }
    }

    fn button(&self, ui: &mut Ui, width: f32) -> Response {
        let text = self
            .current
            .map_or_else(|| RichText::new(self.placeholder).weak(), RichText::new);
        let button = Button::new(widgets::typeset(ui, text))
            .right_text(widgets::glyph(Icon::ChevronsUpDown).size(12.0).weak())
            .truncate()
            .min_size(Vec2::new(width, ROW_HEIGHT));
        widgets::column(ui, width, |ui| ui.add(button)).accessible_name(self.name)
    }

    fn search(&self, ui: &mut Ui, env: &mut Env<'_>, width: f32) -> Option<Picked<()>> {
        ui.set_width(width);
        if let [kind] = self.kinds
            && let Some(meaning) = kind.meaning()
        {
            widgets::aside(ui, meaning);
        }
        let offers_none = self.is_optional && self.current.is_some() && env.picker.query.is_empty();
        let none = offers_none.then(|| Hit {
            value: (),
            name: "None".into(),
            detail: String::new(),
        });
        env.picker.search(
            ui,
            env.workers,
            &env.session.indexed,
            self.kinds,
            none.as_slice(),
        )
    }
}
