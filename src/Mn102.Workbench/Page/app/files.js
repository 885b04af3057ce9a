// Opening, dropping and saving files. Only their bytes travel: the server opens nothing by a name from here.

import { machine, reportingErrors, RequestError } from '../connection.js';
import { byId } from '../ui/dom.js';
import { showSuccess } from '../ui/notices.js';

const chooser = /** @type {HTMLInputElement} */ (byId('chooser'));

export function chooseFiles() {
    chooser.click();
}

export function listenForFiles() {
    const dropZone = byId('drop');
    chooser.onchange = () => {
        open([...chooser.files ?? []]);
        chooser.value = '';
    };
    addEventListener('dragover', event => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        dropZone.hidden = false;
    });
    dropZone.ondragleave = () => (dropZone.hidden = true);
    addEventListener('drop', event => {
        dropZone.hidden = true;
        if (!event.dataTransfer?.files.length) return;
        event.preventDefault();
        open([...event.dataTransfer.files]);
    });
}

/** @param {'screenshot.png' | 'snapshot.state'} what */
export function save(what) {
    return reportingErrors(async () => {
        const link = document.createElement('a');
        link.href = URL.createObjectURL(await (await exchange(what)).blob());
        link.download = `${machine.setup.firmware.replace(/\.[^.]*$/, '')}-${what}`;
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    });
}

/** @param {File[]} chosen */
function open(chosen) {
    return chosen.length > 0 && reportingErrors(async () => {
        const files = await Promise.all(chosen.map(asPngIfPicture));
        const body = new Blob(files);
        if (body.size > machine.setup.uploadBytes) throw new RequestError(`files may be ${machine.setup.uploadBytes >> 20} MB in all`);

        // Reading it here tells a folder, or a file that has gone, from a server that has.
        const bytes = await body.arrayBuffer().catch(() => refuse(`${files[0].name}: cannot be read; is it a folder?`));
        const query = new URLSearchParams(files.flatMap(file => [['name', file.name], ['size', String(file.size)]]));
        showSuccess(await (await exchange(`open?${query}`, { method: 'POST', body: bytes })).text());
    });
}

/**
 * The server reads only PNG, but the browser can make one of any other picture.
 * @param {File} file
 */
async function asPngIfPicture(file) {
    if (!file.type.startsWith('image/') || file.type === 'image/png') return file;
    const picture = await createImageBitmap(file).catch(() => refuse(`${file.name}: the browser cannot read this picture`));
    const { width, height } = /** @type {HTMLCanvasElement} */ (byId('screen'));
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.drawImage(picture, 0, 0, width, height);
    return new File([await canvas.convertToBlob()], file.name);
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function exchange(path, options) {
    const response = await fetch(path, options).catch(() => refuse('there is no connection to mn102'));
    return response.ok ? response : refuse((await response.text()) || `the server refused that (${response.status})`);
}

/**
 * @param {string} reason
 * @returns {never}
 */
function refuse(reason) {
    throw new RequestError(reason);
}
