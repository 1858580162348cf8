// Sounds when an alarm is raised or gets worse. A browser stays mute until it is tapped, hence the button,
// which says "on" only while sound can really be played.
"use strict";

const REMEMBERED = "tieback-sound";
const button = document.getElementById("sound");
let audio = null;
let sounded = calling();

function calling() {
  return new Set([...document.querySelectorAll("[data-sounds]")].flatMap((alarm) => alarm.dataset.sounds.split(" ")));
}

function beep(times) {
  for (let each = 0; each < times; each++) {
    const tone = new OscillatorNode(audio, { type: "square", frequency: each % 2 ? 740 : 990 });
    tone.connect(new GainNode(audio, { gain: 0.25 })).connect(audio.destination);
    tone.start(audio.currentTime + each * 0.3);
    tone.stop(audio.currentTime + each * 0.3 + 0.22);
  }
}

const isOn = () => audio?.state === "running";

function showState() {
  document.documentElement.toggleAttribute("data-sound", isOn());
  button.setAttribute("aria-pressed", isOn());
}

function turnOn() {
  audio ??= new AudioContext();
  audio.onstatechange = showState;
  sessionStorage.setItem(REMEMBERED, "on");
  return audio.resume().then(showState);
}

button.addEventListener("click", () => {
  if (!isOn()) return turnOn().then(() => beep(1));
  sessionStorage.removeItem(REMEMBERED);
  audio.suspend();
});

document.addEventListener("shown", () => {
  const now = calling();
  if (isOn() && [...now].some((alarm) => !sounded.has(alarm))) beep(8);
  sounded = now;
});

showState();
if (sessionStorage.getItem(REMEMBERED)) turnOn();
