//! Starting the window on whatever graphics the machine has.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::{Parser, ValueEnum};
use eframe::egui::ViewportBuilder;

use super::settings::SettingsFile;
use super::{Workbench, desktop};
use crate::store::own_file;

const TITLE: &str = "M-layer Workbench";

/// Curate, convert with and review M-layer registries.
#[derive(Parser)]
#[command(name = "mlayer-workbench", version)]
struct LaunchOptions {
    /// The registry's folder [default: the built-in registry]
    folder: Option<PathBuf>,
    /// Use only this renderer [default: glow, and wgpu if that fails]
    #[arg(long, value_enum)]
    renderer: Option<Renderer>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Renderer {
    Glow,
    Wgpu,
}

/// Runs the window with the process's arguments.
pub fn main() -> ExitCode {
    let arguments = LaunchOptions::parse();
    if cfg!(all(unix, not(target_os = "macos"))) && !desktop::has_display() {
        return fail(
            "There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Over SSH, connect \
             with “ssh -X”.",
        );
    }
    let has_started = AtomicBool::new(false);
    let problem = match panic::catch_unwind(AssertUnwindSafe(|| run(&arguments, &has_started))) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(eframe::Error::WinitEventLoop(_))) if !has_started.load(Ordering::Relaxed) => {
            return fail(
                "The display cannot be reached. Check that DISPLAY or WAYLAND_DISPLAY names a \
                 running desktop.",
            );
        }
        Ok(Err(error)) => error.to_string(),
        Err(_) => "an internal error".into(),
    };
    if has_started.load(Ordering::Relaxed) {
        return fail(&format!(
            "The window stopped: {problem}. Unsaved edits will be offered at the next start."
        ));
    }
    if arguments.renderer.is_some() {
        return fail(&format!(
            "The graphics could not be started ({problem}). The window needs OpenGL 2, Vulkan, \
             Metal or Direct3D 12."
        ));
    }
    // A process can set up its windowing only once, so the second attempt needs a new one.
    eprintln!("OpenGL is not available ({problem}); trying wgpu.");
    let second = std::env::current_exe().and_then(|program| {
        Command::new(program)
            .args(["--renderer", "wgpu", "--"])
            .args(&arguments.folder)
            .status()
    });
    match second {
        Ok(status) => ExitCode::from(u8::from(!status.success())),
        Err(error) => fail(&format!("The program could not restart itself: {error}.")),
    }
}

fn run(arguments: &LaunchOptions, has_started: &AtomicBool) -> eframe::Result {
    let data_folder = own_file::data_folder();
    let stored = data_folder.as_deref().map(SettingsFile::load);
    let layout = stored
        .map(|(_, settings)| settings.layout)
        .unwrap_or_default();
    let viewport = ViewportBuilder::default()
        .with_title(TITLE)
        .with_app_id("mlayer-workbench")
        .with_icon(
            eframe::icon_data::from_png_bytes(include_bytes!("../../assets/mlayer-workbench.png"))
                .unwrap_or_default(),
        )
        .with_inner_size(layout.size.map(|length| length.clamp(480.0, 8000.0)))
        .with_min_inner_size([800.0, 480.0])
        .with_maximized(layout.is_maximized)
        .with_drag_and_drop(true);
    let renderer = if arguments.renderer == Some(Renderer::Wgpu) {
        eframe::Renderer::Wgpu
    } else {
        eframe::Renderer::Glow
    };
    let options = eframe::NativeOptions {
        viewport,
        renderer,
        // The standard menu's Cmd+Q ends the program without asking it. Without that menu, the
        // keys reach the window.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    eframe::run_native(
        TITLE,
        options,
        Box::new(|creation| {
            has_started.store(true, Ordering::Relaxed);
            Ok(Box::new(Workbench::new(
                &creation.egui_ctx,
                data_folder,
                arguments.folder.clone(),
            )))
        }),
    )
}

fn fail(message: &str) -> ExitCode {
    let message = format!("{message} The “mlayer” command works without a window.");
    eprintln!("{TITLE}: {message}");
    if cfg!(windows) {
        // There is no console to read the message in.
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title(TITLE)
            .set_description(&message)
            .show();
    }
    ExitCode::FAILURE
}
