import { element, find } from './dom.js';
import { download, FORMATS } from './download.js';
import { onEdit, pipelineText, setPipelineText, showProblem } from './editor.js';
import { SAMPLES, STARTER } from './samples.js';
import { currentJob, openFiles, runPipeline, stopRun } from './session.js';

const TYPING_PAUSE_MS = 250;

function markSample(name) {
  for (const button of find('#samples').children) button.ariaPressed = String(button.textContent === name);
}

function openSample(name) {
  markSample(name);
  setPipelineText(SAMPLES[name].pipeline);
  openFiles(async () => [await SAMPLES[name].file()]);
}

function openOwnFiles([...files]) {
  if (files.length === 0) return;
  markSample(undefined);
  if (Object.values(SAMPLES).some(({ pipeline }) => pipeline === pipelineText())) setPipelineText(STARTER);
  openFiles(() => files);
}

function acceptFiles() {
  find('#file').onchange = ({ target }) => {
    openOwnFiles(target.files);
    target.value = '';
  };
  for (const type of ['dragover', 'dragleave', 'drop'])
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') openOwnFiles(event.dataTransfer.files);
    });
}

function runWhileTyping() {
  let pause;
  onEdit(() => {
    stopRun();
    clearTimeout(pause);
    pause = setTimeout(runPipeline, TYPING_PAUSE_MS);
  });
  find('#ansi').onchange = runPipeline;
}

find('#samples').append(
  ...Object.keys(SAMPLES).map((name) =>
    Object.assign(element('button', '', name), { onclick: () => openSample(name) }),
  ),
);
find('#format').append(...Object.keys(FORMATS).map((name) => element('option', '', name)));
find('#download').onclick = () => {
  const { output, stem } = currentJob();
  download(output, stem, FORMATS[find('#format').value]).then(() => showProblem(undefined), showProblem);
};
find('#start-race').onclick = async ({ target }) => {
  const job = currentJob();
  target.disabled = true;
  await (await import('./race/race.js')).race(job);
  target.disabled = !currentJob();
};
acceptFiles();
runWhileTyping();
openSample('Orders');
