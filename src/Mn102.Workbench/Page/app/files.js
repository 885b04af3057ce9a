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
        openFiles([...(chooser.files ?? [])]);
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
        openFiles([...event.dataTransfer.files]);
    });
}

/** @param {'screenshot.png' | 'snapshot.state'} what */
export function save(what) {
    return reportingErrors(async () => {
        const link = document.createElement('a');
        const response = await fetchOrThrow(what);
        link.href = URL.createObjectURL(await response.blob());
        link.download = `${machine.setup.firmware.replace(/\.[^.]*$/, '')}-${what}`;
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    });
}

/** @param {File[]} chosen */
function openFiles(chosen) {
    if (chosen.length === 0) return;
    reportingErrors(async () => {
        const files = await Promise.all(chosen.map(asPngIfPicture));
        const body = new Blob(files);
        const { uploadBytes } = machine.setup;
        if (body.size > uploadBytes) throw new RequestError(`files may be ${uploadBytes >> 20} MB in all`);

        // Reading first keeps a folder or a deleted file from being reported as a lost connection.
        const bytes = await body.arrayBuffer().catch(() => fail(`${files[0].name}: cannot be read; is it a folder?`));
        const query = new URLSearchParams();
        for (const file of files) {
            query.append('name', file.name);
            query.append('size', String(file.size));
        }

        const response = await fetchOrThrow(`open?${query}`, { method: 'POST', body: bytes });
        showSuccess(await response.text());
    });
}

/**
 * The server reads only PNG, but the browser can make one of any other picture.
 * @param {File} file
 */
async function asPngIfPicture(file) {
    if (!file.type.startsWith('image/') || file.type === 'image/png') return file;
    const picture = await createImageBitmap(file).catch(() =>
        fail(`${file.name}: the browser cannot read this picture`),
    );
    const { width, height } = /** @type {HTMLCanvasElement} */ (byId('screen'));
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.drawImage(picture, 0, 0, width, height);
    return new File([await canvas.convertToBlob()], file.name);
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function fetchOrThrow(path, options) {
    const response = await fetch(path, options).catch(() => fail('there is no connection to mn102'));
    return response.ok ? response : fail((await response.text()) || `the server refused that (${response.status})`);
}

/**
 * @param {string} reason
 * @returns {never}
 */
function fail(reason) {
    throw new RequestError(reason);
}
