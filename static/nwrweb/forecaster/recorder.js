// Puts a recording, from the microphone or from a file, into the form's file field.
import { everySecond } from "../shell/clock.js";
import { toast } from "../shell/toasts.js";
import { asWav } from "./wav.js";

const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

class Recorder {
  microphone = null;
  busy = false; // the form must wait, or it would go without the recording

  constructor(panel) {
    this.field = document.getElementById(panel.dataset.recorder);
    this.button = panel.querySelector("[data-record]");
    this.discard = panel.querySelector("[data-discard]");
    this.player = panel.querySelector("audio");
    this.status = panel.querySelector("[role=status]");
    this.button.addEventListener("click", () => (this.microphone ? this.microphone.stop() : this.record()));
    this.discard.addEventListener("click", () => this.hold(null, ""));
    this.field.addEventListener("change", () => this.take(this.field.files[0]));
    this.field.form.addEventListener("htmx:beforeRequest", (event) => {
      if (!this.busy) return;
      event.preventDefault();
      toast(this.microphone ? "Stop the recording first." : "The recording is not ready yet.", "warn");
    });
    everySecond(() => this.microphone && this.say(`Recording ${clock((Date.now() - this.started) / 1000)}`));
  }

  async record() {
    if (!navigator.mediaDevices) return this.say("The browser allows a microphone only over HTTPS. Choose a file instead.");
    let stream;
    this.button.disabled = true;
    try {
      stream = await navigator.mediaDevices.getUserMedia({ audio: true });
    } catch (error) {
      return this.say(`The microphone cannot be used: ${error.message}`);
    } finally {
      this.button.disabled = false;
    }
    this.player.pause();
    this.microphone = new MediaRecorder(stream);
    this.microphone.addEventListener("dataavailable", ({ data }) => {
      for (const track of stream.getTracks()) track.stop();
      this.microphone = null;
      this.showButton();
      this.take(new File([data], "Recording"));
    });
    this.microphone.start();
    this.started = Date.now();
    this.busy = true;
    this.showButton();
    this.say("Recording 0:00");
  }

  async take(sound) {
    if (!sound) return this.hold(null, "");
    this.busy = true;
    try {
      const { file, seconds } = await asWav(sound, sound.name.replace(/\.\w+$/, ""));
      this.hold(file, `Ready, ${clock(Math.round(seconds))}`);
    } catch {
      this.hold(null, `${sound.name} holds no sound that this browser can read. Try a WAV or MP3 file.`);
    }
    this.busy = Boolean(this.microphone);
  }

  hold(file, words) {
    const files = new DataTransfer();
    URL.revokeObjectURL(this.player.src);
    this.player.pause();
    if (file) {
      files.items.add(file);
      this.player.src = URL.createObjectURL(file);
    }
    this.field.files = files.files;
    this.player.hidden = this.discard.hidden = !file;
    this.say(words);
  }

  showButton() {
    this.button.classList.toggle("danger", Boolean(this.microphone));
    this.button.querySelector("span").textContent = this.microphone ? "Stop" : "Record";
  }

  say(words) {
    this.status.textContent = words;
  }
}

for (const panel of document.querySelectorAll("[data-recorder]")) new Recorder(panel);
