# A private virtual desktop for driving the real window. Source this with $bin set to the programs' folder.
# $screen may give its size.
scratch=$(mktemp -d)
export HOME=$scratch XDG_DATA_HOME=$scratch/data LC_ALL=C.UTF-8
unset WAYLAND_DISPLAY
Xvfb -displayfd 3 -screen 0 "${screen:-1920x1080}x24" -nolisten tcp -noreset 3>"$scratch/display" 2>/dev/null &
server=$!
window=
trap 'stop; kill $server; rm -rf "$scratch"' EXIT

# Repeats a command until it succeeds, for up to a minute.
eventually() {
    for _ in $(seq 240); do "$@" >/dev/null 2>&1 && return; sleep 0.25; done
    echo "never came true: $*" >&2
    cat "$scratch/log" >&2
    return 1
}

window_id() { xdotool search --onlyvisible --name 'M-layer Workbench'; }
titled() { xdotool getwindowname "$(window_id)" | grep -q "$1"; }

start() {
    setsid "$bin/mlayer-workbench" "$@" >"$scratch/log" 2>&1 &
    window=$!
    disown
    eventually titled ' – M-layer Workbench'
    xdotool windowfocus --sync "$(window_id)" mousemove 1900 1070
    sleep 2
}

# Ends the window as a crash would.
stop() {
    [ -z "$window" ] || kill -9 -- "-$window" 2>/dev/null || true
    window=
    sleep 0.5
}

press() { for key in "$@"; do xdotool key "$key"; sleep 0.7; done; }
write() { xdotool type --delay 40 -- "$1"; sleep 1; }
go() { press ctrl+k; write "$1"; press Return; }

eventually test -s "$scratch/display"
DISPLAY=:$(cat "$scratch/display")
export DISPLAY
