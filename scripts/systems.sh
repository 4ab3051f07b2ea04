# Sourced by the checks. Starts private sound servers and Wine in the folder $work. Each server has a sink "room", which the
# default microphone hears, and a speaker that it does not.

use_home() {
  mkdir -p "$work/$1"
  export HOME=$work/$1 XDG_RUNTIME_DIR=$work/$1
  unset XDG_DATA_HOME XDG_CONFIG_HOME
}

make_devices() {
  timeout 30 sh -c 'until pactl info >/dev/null 2>&1; do sleep 0.1; done'
  pactl load-module module-null-sink sink_name=room norewinds=1 >/dev/null
  pactl load-module module-null-sink sink_name=speaker norewinds=1 >/dev/null
  pactl load-module module-remap-source source_name=mic master=room.monitor >/dev/null
  timeout 30 sh -c 'until pactl set-default-source mic && pactl set-default-sink speaker; do sleep 0.1; done 2>/dev/null'

  # A new null sink first sleeps through a block of 2 s.
  sleep 2.3
}

start_pulseaudio() {
  use_home pulseaudio
  export PULSE_SERVER=unix:$HOME/socket
  pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --realtime=no --high-priority=no \
    -L "module-native-protocol-unix socket=$HOME/socket auth-anonymous=1" 2>/dev/null &
  make_devices
}

start_pipewire() {
  use_home pipewire
  export PULSE_SERVER=unix:$HOME/pulse/native DBUS_SESSION_BUS_ADDRESS=unix:path=$HOME/bus
  dbus-daemon --session --nofork --address="$DBUS_SESSION_BUS_ADDRESS" 2>/dev/null &
  pipewire 2>/dev/null &
  timeout 30 sh -c 'until [ -S "$HOME/pipewire-0" ] && [ -S "$HOME/bus" ]; do sleep 0.1; done'
  wireplumber 2>/dev/null &
  pipewire-pulse 2>/dev/null &
  make_devices
}

# Wine's services keep open any pipe that they inherit. Under Wine 8, the .NET runtime dies unless its pages may stay writable.
start_wine() {
  export WINEPREFIX=${READBACK_WINE:-$work/wine} WINEDEBUG=-all LANG=C.UTF-8 DOTNET_EnableWriteXorExecute=0
  {
    if [ ! -d "$WINEPREFIX/drive_c" ]; then
      WINEDLLOVERRIDES='mscoree,mshtml=' wineboot -i
      wineserver -k
      wineserver -w
    fi
    wineserver -p
    wineboot
  } >"$work/wine.log" 2>&1
}

stop_systems() {
  if [ -n "${WINEPREFIX:-}" ]; then wineserver -k || true; wineserver -w; fi
  jobs -p | xargs -r kill 2>/dev/null || true
  wait
}
