// Any sound that the browser can read, as a WAV file of one channel: the only kind the server has to know.
const SAMPLE_RATE = 22050;
const HEADER_BYTES = 44;
const FULL_SCALE = 0x7fff;

export async function asWav(sound, name) {
  const decoded = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(await sound.arrayBuffer());
  const channels = Array.from({ length: decoded.numberOfChannels }, (_, index) => decoded.getChannelData(index));
  const samples = new DataView(new ArrayBuffer(2 * decoded.length));
  for (let index = 0; index < decoded.length; index += 1) {
    const level = channels.reduce((sum, channel) => sum + channel[index], 0) / channels.length;
    samples.setInt16(2 * index, Math.max(-1, Math.min(1, level)) * FULL_SCALE, true);
  }
  const file = new File([header(samples.byteLength), samples], `${name}.wav`, { type: "audio/wav" });
  return { file, seconds: decoded.duration };
}

function header(dataBytes) {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  const write = (place, text) => bytes.set(new TextEncoder().encode(text), place);
  write(0, "RIFF");
  view.setUint32(4, HEADER_BYTES - 8 + dataBytes, true);
  write(8, "WAVEfmt ");
  view.setUint32(16, 16, true); // the length of this chunk
  view.setUint16(20, 1, true); // PCM
  view.setUint16(22, 1, true); // channels
  view.setUint32(24, SAMPLE_RATE, true);
  view.setUint32(28, 2 * SAMPLE_RATE, true); // bytes a second
  view.setUint16(32, 2, true); // bytes a sample
  view.setUint16(34, 16, true); // bits a sample
  write(36, "data");
  view.setUint32(40, dataBytes, true);
  return bytes;
}
