// Renders the same audio graphs with scenesound and with node-web-audio-api, and prints the
// differences as a Markdown table. It judges nothing, and CI does not run it.
//
//     (cd tests/web_audio && npm install)
//     node tests/web_audio/compare.mjs PATH/TO/scenesound [PART OF A ROW'S NAME]

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as web from "node-web-audio-api";

const rate = 48000;
const frames = rate; // Every graph plays for a second.
const layouts = { 1: "mono", 2: "stereo", 4: "quad", 6: "5.1" };

const range = (length, at) => Array.from({ length }, (_, index) => at(index));
const decibels = (ratio) => 20 * Math.log10(ratio);
const fromDecibels = (level) => 10 ** (level / 20);
const degree = Math.PI / 180;

// A graph is described in X3D's terms: children are inputs, and a node met again is a USE.

const node = (type, fields, ...children) => ({ type, fields, children });

function oscillator(fields, wave) {
  return { ...node("OscillatorSource", fields), wave };
}

function recording(channels, fields = {}) {
  const samples = { buffer: channels.flat(), numberOfChannels: channels.length, sampleRate: rate };
  return node("BufferAudioSource", { ...samples, ...fields });
}

// scenesound

/** ClassicVRML for a node and its inputs. */
function toX3d(item, names = new Map()) {
  if (names.has(item)) return `USE ${names.get(item)}`;
  const name = `N${names.size}`;
  names.set(item, name);

  const spell = (field, value) => {
    if (Array.isArray(value)) {
      return ["location", "direction"].includes(field) ? value.join(" ") : `[${value.join(" ")}]`;
    }
    return typeof value === "boolean" ? `${value}`.toUpperCase() : JSON.stringify(value);
  };
  const parts = Object.entries(item.fields).map(([key, value]) => `${key} ${spell(key, value)}`);
  if (item.wave) parts.push(`periodicWave ${toX3d(node("PeriodicWave", item.wave), names)}`);
  for (const field of ["children", "outputs"].filter((field) => item[field]?.length)) {
    parts.push(`${field} [${item[field].map((other) => toX3d(other, names)).join("\n")}]`);
  }
  return `DEF ${name} ${item.type} { ${parts.join(" ")} }`;
}

function readFloatWav(path, channels) {
  const file = readFileSync(path);
  let chunk = 12;
  while (file.toString("latin1", chunk, chunk + 4) !== "data") {
    chunk += 8 + 2 * Math.ceil(file.readUInt32LE(chunk + 4) / 2);
  }
  return range(channels, (channel) =>
    range(frames, (frame) => file.readFloatLE(chunk + 8 + 4 * (frame * channels + channel))));
}

function renderOurs(command, folder, graph, channels) {
  const [scene, sound] = [join(folder, "graph.x3dv"), join(folder, "graph.wav")];
  const root = graph.type === "SpatialSound"
    ? graph
    : node("AudioDestination", { maxChannelCount: channels }, graph);
  writeFileSync(scene, `#X3D V4.0 utf8\nPROFILE Full\n${toX3d(root)}\n`);
  const { error, status, stderr } = spawnSync(command, [
    "render", scene, "-o", sound, "--duration", `${frames / rate}`, "--rate", `${rate}`,
    "--layout", layouts[channels], "--listener", "0,0,0", "--time-origin", "load",
    "--no-limiter", "--no-delay",
  ], { encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(stderr);
  process.stderr.write(stderr.replace(/^scenesound: wrote .*\n/m, ""));
  return readFloatWav(sound, channels);
}

// Web Audio

function audioBuffer({ buffer, numberOfChannels, sampleRate = rate }) {
  const length = buffer.length / numberOfChannels;
  const result = new web.AudioBuffer({ length, numberOfChannels, sampleRate });
  for (let channel = 0; channel < numberOfChannels; ++channel) {
    const samples = buffer.slice(channel * length, (channel + 1) * length);
    result.copyToChannel(Float32Array.from(samples), channel);
  }
  return result;
}

/** Each is given the node's fields, with their keywords in lower case. */
const counterparts = {
  OscillatorSource(context, fields, { wave }) {
    const { type, optionsReal: real, optionsImag: imag } = wave;
    const shape = type === "CUSTOM"
      ? { periodicWave: new web.PeriodicWave(context, { real, imag }) }
      : { type: type.toLowerCase() };
    return new web.OscillatorNode(context, { ...fields, ...shape });
  },
  BufferAudioSource: (context, fields) =>
    new web.AudioBufferSourceNode(context, { ...fields, buffer: audioBuffer(fields) }),
  Gain: (context, fields) => new web.GainNode(context, fields),
  Delay: (context, fields) => new web.DelayNode(context, fields),
  BiquadFilter: (context, { qualityFactor: Q, gain = 1, ...fields }) =>
    new web.BiquadFilterNode(context, { ...fields, Q, gain: decibels(gain) }),
  Convolver: (context, { normalize, ...fields }) =>
    new web.ConvolverNode(context, {
      buffer: audioBuffer(fields),
      disableNormalization: !normalize,
    }),
  DynamicsCompressor: (context, fields) => new web.DynamicsCompressorNode(context, fields),
  WaveShaper: (context, fields) => new web.WaveShaperNode(context, fields),
  ChannelSplitter: (context) => new web.ChannelSplitterNode(context),
  ChannelSelector: (context) => new web.ChannelSplitterNode(context),
  ChannelMerger: (context, fields, { children }) =>
    new web.ChannelMergerNode(context, { numberOfInputs: children.length }),
  SpatialSound(context, { location, direction = [0, 0, 1], ...fields }) {
    const [positionX, positionY, positionZ] = location;
    const [orientationX, orientationY, orientationZ] = direction;
    return new web.PannerNode(context, {
      ...fields, positionX, positionY, positionZ, orientationX, orientationY, orientationZ,
      panningModel: "equalpower",
      refDistance: fields.referenceDistance ?? 1,
      coneInnerAngle: (fields.coneInnerAngle ?? 2 * Math.PI) / degree,
      coneOuterAngle: (fields.coneOuterAngle ?? 2 * Math.PI) / degree,
    });
  },
};

function toWebAudio(context, item, built = new Map()) {
  if (built.has(item)) return built.get(item);
  const fields = Object.fromEntries(Object.entries(item.fields).map(([key, value]) =>
    [key, typeof value === "string" ? value.toLowerCase().replace("_", "-") : value]));
  const result = counterparts[item.type](context, fields, item);
  built.set(item, result);

  item.children.forEach((child, index) =>
    toWebAudio(context, child, built).connect(
      result, child.fields.channelSelection ?? 0, item.type === "ChannelMerger" ? index : 0));
  item.outputs?.forEach((fed, index) => result.connect(toWebAudio(context, fed, built), index));
  result.start?.();
  return result;
}

async function renderTheirs(graph, channels) {
  const context = new web.OfflineAudioContext(channels, frames, rate);
  toWebAudio(context, graph).connect(context.destination);
  const sound = await context.startRendering();
  return range(channels, (channel) => Array.from(sound.getChannelData(channel)));
}

// Measures

const largest = (values) => values.reduce((a, b) => (Math.abs(a) >= Math.abs(b) ? a : b));
const peak = (channels) => Math.abs(largest(channels.flat()));
const signed = (level) =>
  level.toLocaleString("en", {
    signDisplay: "exceptZero", minimumFractionDigits: 2, maximumFractionDigits: 2,
  });

/** The largest difference of two samples, in dB relative to the peak of Web Audio's sound. */
function sampleDifference(ours, theirs) {
  const errors = ours.map((samples, c) => samples.map((sample, i) => sample - theirs[c][i]));
  return decibels(peak(errors) / peak(theirs));
}

// The measures below return ours over theirs in dB, once for each thing that they look at.

/** Each channel's RMS between each two neighbouring times. */
const levels = (...times) => (ours, theirs) =>
  times.slice(1).flatMap((end, index) => {
    const rms = (samples) => Math.hypot(...samples.slice(times[index] * rate, end * rate));
    return ours.map((samples, channel) => decibels(rms(samples) / rms(theirs[channel])));
  });

/** The partials at these frequencies, in the first channel, under a Hann window. */
const partials = (...frequencies) => (ours, theirs) =>
  frequencies.map((frequency) => {
    const amplitude = (samples) => {
      const sum = (wave) => samples.reduce((total, sample, i) => total + sample *
        Math.sin(Math.PI * i / samples.length) ** 2 * wave(2 * Math.PI * frequency * i / rate), 0);
      return Math.hypot(sum(Math.cos), sum(Math.sin));
    };
    return decibels(amplitude(ours[0]) / amplitude(theirs[0]));
  });

// Signals

let seed = 1;
const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
const noise = (channels, length = frames / 4) => range(channels, () => range(length, random));
const tone = (frequency, length, amplitudeAt = () => 0.5, toneRate = rate) =>
  range(length, (i) => i / toneRate).map((time) =>
    amplitudeAt(time) * Math.sin(2 * Math.PI * frequency * time));
const swell = (frequency, toneRate = rate) =>
  tone(frequency, toneRate / 2, (time) => Math.sin(2 * Math.PI * time) ** 2, toneRate);
const decay = (samples) => samples.map((sample, i) => sample * Math.exp(-5 * i / samples.length));
const hiss = (channels = 1) => recording(noise(channels));

// The comparisons

const rows = [];

/**
 * A row shows the worst of its graphs. `lag` is by how many frames ours is known to be later, and
 * `adapt` changes a graph for Web Audio alone.
 */
function row(name, graphs, { channels = 1, lag = 0, measure, adapt = (graph) => graph } = {}) {
  rows.push({ name, graphs: [graphs].flat(), channels, lag, measure, adapt });
}

row("Oscillator: sine, 20 Hz to 15 kHz",
  [20, 440, 15000].map((frequency) => oscillator({ frequency }, { type: "SINE" })));
row("Oscillator: detune",
  [-1200, 700].map((detune) => oscillator({ frequency: 440, detune }, { type: "SINE" })));
for (const [type, orders] of [["SQUARE", [1, 3, 9]], ["SAWTOOTH", [1, 2, 9]],
  ["TRIANGLE", [1, 3, 9]]]) {
  row(`Oscillator: ${type}; harmonics ${orders.join(", ")}`,
    oscillator({ frequency: 440 }, { type }),
    { measure: partials(...orders.map((order) => 440 * order)) });
}
row("Oscillator: CUSTOM", oscillator({ frequency: 440 },
  { type: "CUSTOM", optionsReal: [0, 0.3, 0, -0.4, 0.1], optionsImag: [0, 1, 0.5, 0, 0.2] }));

row("Buffer: as it is", hiss(2), { channels: 2 });
row("Buffer: loop", recording(noise(1, 1001), { loop: true }));
row("Buffer: loopStart and loopEnd",
  recording(noise(1), { loop: true, loopStart: 0.0625, loopEnd: 0.125 }));
row("Buffer: loop of 100.5 frames", recording([tone(rate / 100.5, 1000)],
  { loop: true, loopStart: 100 / rate, loopEnd: 200.5 / rate }));
for (const frequency of [200, 5000]) {
  row(`Buffer: playbackRate, detune, 44.1 kHz; ${frequency} Hz tone`, [
    ...[{ playbackRate: 0.5 }, { playbackRate: 1.5 }, { detune: 700 }].map((fields) =>
      recording([swell(frequency)], fields)),
    recording([swell(frequency, 44100)], { sampleRate: 44100 }),
  ], { measure: levels(0, 1) });
}

row("Gain: 0.25, -2, and a sum", [
  node("Gain", { gain: 0.25 }, hiss()),
  node("Gain", { gain: -2 }, hiss(), hiss()),
]);

row("Delay: whole frames",
  [0, 1, 375, 12000].map((delay) => node("Delay", { delayTime: delay / rate }, hiss())));
for (const frequency of [200, 5000]) {
  row(`Delay: 2.5 and 480.5 frames; ${frequency} Hz tone`, [2.5, 480.5].map((delay) =>
    node("Delay", { delayTime: delay / rate }, recording([swell(frequency)]))),
  { measure: levels(0, 1) });
}
row("Delay: feedback loop", [375, 3000].map((delay) => {
  const sum = node("Gain", {}, hiss());
  sum.children.push(node("Gain", { gain: 0.7 }, node("Delay", { delayTime: delay / rate }, sum)));
  return sum;
}));

for (const type of ["LOWPASS", "HIGHPASS", "BANDPASS", "NOTCH", "ALLPASS", "PEAKING", "LOWSHELF",
  "HIGHSHELF"]) {
  const gains = /PEAKING|SHELF/.test(type) ? [0.25, 4] : [1];
  const tunings = [{ frequency: 60 }, { frequency: 1000, detune: 700 }, { frequency: 15000 }];
  row(`BiquadFilter: ${type}, Q 0.3 to 20`, gains.flatMap((gain) => tunings.flatMap((tuning) =>
    [0.3, 1, 20].map((qualityFactor) =>
      node("BiquadFilter", { type, gain, qualityFactor, ...tuning }, hiss())))));
}

// These inputs end in silence, because node-web-audio-api drops the right channel of a mono
// response's tail once the source has ended. The row after them shows that.
const padded = (channels) =>
  recording(noise(channels).map((samples) => [...samples, ...range(frames / 4, () => 0)]));
for (const normalize of [false, true]) {
  for (const numberOfChannels of [1, 2, 4]) {
    const buffer = noise(numberOfChannels, 10000).flatMap(decay);
    row(`Convolver: ${numberOfChannels}-channel response${normalize ? ", normalize" : ""}`,
      [1, 2].map((inputs) =>
        node("Convolver", { buffer, numberOfChannels, normalize }, padded(inputs))),
      { channels: 2 });
  }
}
row("Convolver: 1-channel response, after its stereo input has ended",
  node("Convolver", { buffer: noise(1, 10000).flatMap(decay), numberOfChannels: 1 }, hiss(2)),
  { channels: 2 });

// Web Audio prescribes a latency of 6 ms; node-web-audio-api rounds it up to three quanta.
const compressorLag = 288 - 384;
const compressed = (fields, levelAt) => node("DynamicsCompressor", fields,
  recording([tone(1000, frames, (time) => fromDecibels(levelAt(time)))]));
for (const [curve, fields] of [["default curve", {}], ["knee 12", { threshold: -30, knee: 12 }]]) {
  for (const level of [-40, -22, -6]) {
    row(`DynamicsCompressor: ${curve}, steady ${level} dB`, compressed(fields, () => level),
      { lag: compressorLag, measure: levels(0.5, 0.99) });
  }
}
row("DynamicsCompressor: knee 12, burst; its first 10 ms, its rest, 0.2 s after, later",
  compressed({ threshold: -30, knee: 12 }, (time) => (time >= 0.2 && time < 0.4 ? -6 : -40)),
  { lag: compressorLag, measure: levels(0.206, 0.216, 0.406, 0.606, 0.99) });

const curve = range(257, (i) => Math.tanh(3 * (i / 128 - 1)));
row("WaveShaper: NONE", [curve, [-1, 0, 0.3]].map((points) =>
  node("WaveShaper", { curve: points }, node("Gain", { gain: 3 }, hiss()))));
row("WaveShaper: curve that is not 0 at 0, after its input has ended",
  node("WaveShaper", { curve: [0, 0.5, 1] }, hiss()));
for (const oversample of ["2X", "4X"]) {
  // The latency is left to the implementation: ours is 64 frames, theirs 128.
  row(`WaveShaper: ${oversample}; harmonics 1, 3, 9`,
    node("WaveShaper", { curve, oversample }, recording([swell(1100)])),
    { lag: 64 - 128, measure: partials(1100, 3300, 9900) });
}

{
  const [left, right] = [node("Gain", { gain: 0.5 }), node("Delay", { delayTime: 0.0625 })];
  const splitter = { ...node("ChannelSplitter", {}, hiss(2)), outputs: [left, right] };
  // The muted branch only brings the splitter into the graph.
  const swapped = node("Gain", {}, node("ChannelMerger", {}, right, left),
    node("Gain", { gain: 0 }, splitter));
  const surround = hiss(6);
  const selected = node("ChannelMerger", {}, ...[4, 2].map((channelSelection) =>
    node("ChannelSelector", { channelSelection }, surround)));
  row("ChannelSplitter, ChannelSelector, ChannelMerger",
    [swapped, selected, node("ChannelMerger", {}, hiss(2), hiss(6))], { channels: 2 });
}

for (const channels of [1, 2, 4, 6]) {
  for (const channelInterpretation of ["SPEAKERS", "DISCRETE"]) {
    const rule = { channelCountMode: "EXPLICIT", channelCount: channels, channelInterpretation };
    row(`Mix: 1, 2, 4, 6 channels to ${channels}, ${channelInterpretation}`,
      [1, 2, 4, 6].map((inputs) => node("Gain", rule, hiss(inputs))), { channels });
  }
  row(`Mix: 1, 2, 4, 6 channels into a destination of ${channels}`,
    [1, 2, 4, 6].map((inputs) => hiss(inputs)), { channels });
}
row("Mix: 3 and 5 channels into a destination of 6", [hiss(3), hiss(5)], { channels: 6 });
row("Mix: unlike inputs, MAX and CLAMPED_MAX", ["MAX", "CLAMPED_MAX"].map((channelCountMode) =>
  node("Gain", { channelCountMode, channelCount: 4 }, hiss(1), hiss(2), hiss(6))), { channels: 6 });

const placed = (fields, inputs = 1) => node("SpatialSound", fields, hiss(inputs));
const towards = (azimuth, height = 0) =>
  [2 * Math.sin(azimuth * degree), height, -2 * Math.cos(azimuth * degree)];
row("SpatialSound: azimuths, level and raised", [0, 3].flatMap((height) =>
  [0, 30, 90, 135, 180, -60, -120].map((azimuth) =>
    placed({ location: towards(azimuth, height) }))), { channels: 2 });
for (const distanceModel of ["LINEAR", "INVERSE", "EXPONENTIAL"]) {
  const law = { distanceModel, referenceDistance: 2, maxDistance: 20, rolloffFactor: 0.8 };
  row(`SpatialSound: ${distanceModel}, 0.5 to 50 m`, [0.5, 2, 7, 50].map((distance) =>
    placed({ ...law, location: [0.6 * distance, 0, -0.8 * distance] })), { channels: 2 });
}
const cone = { coneInnerAngle: 60 * degree, coneOuterAngle: 200 * degree, coneOuterGain: 0.2 };
const cones = [0, 20, 45, 80, 150].map((turn) =>
  placed({ ...cone, location: towards(0), direction: towards(180 + turn) }));
row("SpatialSound: cone", cones, { channels: 2 });
// node-web-audio-api is loudest behind the source; the standard's prose says in front of it.
const turnedRound = ({ type, fields, children }) =>
  node(type, { ...fields, direction: fields.direction.map((part) => -part) }, ...children);
row("SpatialSound: cone, theirs turned round", cones, { channels: 2, adapt: turnedRound });
for (const azimuth of [0, 45]) {
  row(`SpatialSound: stereo input at ${azimuth} degrees; left, right`,
    placed({ location: towards(azimuth) }, 2), { channels: 2, measure: levels(0, 1) });
}

// The table

async function compare(command, folder, { name, graphs, channels, lag, measure, adapt }) {
  const skip = (sound, count) => sound.map((samples) =>
    samples.slice(Math.max(count, 0)).slice(0, frames - Math.abs(lag)));
  const differences = [];
  const measured = [];
  for (const graph of graphs) {
    const ours = skip(renderOurs(command, folder, graph, channels), lag);
    const theirs = skip(await renderTheirs(adapt(graph), channels), -lag);
    differences.push(sampleDifference(ours, theirs));
    measured.push(measure?.(ours, theirs) ?? []);
  }
  const worst = Math.max(...differences);
  const others = measured[0].map((_, i) => signed(largest(measured.map((values) => values[i]))));
  const cells = [name, graphs.length, worst === -Infinity ? "none" : worst.toFixed(0)];
  return `| ${[...cells, others.join(", ")].join(" | ")} |`;
}

const [command, wanted = ""] = process.argv.slice(2);
if (!command) {
  console.error("Usage: node compare.mjs PATH/TO/scenesound [PART OF A ROW'S NAME]");
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "scenesound-web-audio-"));
try {
  console.log("| Case | Graphs | Largest sample difference, dB re peak | Ours over theirs, dB |");
  console.log("|---|---|---|---|");
  for (const each of rows.filter(({ name }) => name.includes(wanted))) {
    console.log(await compare(command, folder, each));
  }
} finally {
  rmSync(folder, { recursive: true });
}
