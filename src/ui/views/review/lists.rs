//! The routes, the findings and the files that a change affects.

use eframe::egui::Ui;

use crate::check::Severity;
use crate::printable;
use crate::review::{FindingChanges, Review, RouteChange, RouteEffect};
use crate::ui::theme::palette;
use crate::ui::widgets::{self, Icon, ListRow};

pub fn routes(ui: &mut Ui, review: &Review) {
    if review.routes.is_empty() && !review.routes_are_partial {
        widgets::muted(
            ui,
            "No conversion became possible or impossible, and no other result moved.",
        );
    }
    route_rows(ui, &review.routes);
}

pub fn route_rows(ui: &mut Ui, routes: &[RouteChange]) {
    let colours = palette(ui);
    widgets::rows(ui, "routes", routes.len(), None, |ui, index| {
        let route = &routes[index];
        let row = ListRow::new(&route.text);
        let row = match route.effect {
            RouteEffect::Lost => row
                .icon(Icon::Minus, colours.error)
                .detail("now impossible"),
            RouteEffect::Moved => row.icon(Icon::Diff, colours.warning).detail("moved"),
            RouteEffect::Gained => row.icon(Icon::Plus, colours.success).detail("now possible"),
        };
        row.show(ui);
    });
}

pub fn findings(ui: &mut Ui, review: &Review) {
    let FindingChanges {
        added,
        silenced,
        lapsed,
        fixed,
    } = &review.findings;
    let count = review.findings.count();
    if count == 0 {
        widgets::muted(ui, "The change introduces no finding, and fixes none.");
    }
    widgets::rows(ui, "findings", count, None, |ui, index| {
        let first_lapsed = added.len() + silenced.len();
        let first_fixed = first_lapsed + lapsed.len();
        let (finding, fate) = if index < added.len() {
            (&added[index], "introduced")
        } else if index < first_lapsed {
            (&silenced[index - added.len()], "silenced")
        } else if index < first_fixed {
            (&lapsed[index - first_lapsed], "no longer checked")
        } else {
            (&fixed[index - first_fixed], "fixed")
        };
        let severity = finding.rule.severity;
        let text = printable(&format!("{}: {}", finding.title, finding.message));
        let detail = format!("{} {fate}", severity.word());
        let row = ListRow::new(&text).detail(&detail);
        let row = if index < first_fixed {
            row.severity(ui, severity)
        } else {
            row.icon(Icon::Check, palette(ui).success)
        };
        row.show(ui).on_hover_text(finding.location.to_string());
    });
}

pub fn files(ui: &mut Ui, review: &Review) {
    if review.files.is_empty() {
        widgets::muted(ui, "No file differs.");
    }
    widgets::rows(ui, "files", review.files.len(), None, |ui, index| {
        let file = &review.files[index];
        let text = printable(&file.describe());
        let row = if file.account.is_unexplained() {
            ListRow::new(&text).severity(ui, Severity::Warning)
        } else {
            ListRow::new(&text).icon(Icon::File, palette(ui).muted)
        };
        row.show(ui);
    });
}
