// The wires: a logic analyser, with the I2C log and the serial terminal below it.

import { fetchView, sendCommand } from '../connection.js';
import { followsEnd, menu, panel, textEntry } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { clock, countText, hex } from '../ui/format.js';
import { withReload } from '../ui/pane.js';
import { analyser, forgetWindow, loadAnalyser, showTimeSpan } from './analyser.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {TerminalInfo, TransferInfo} from '../protocol.js' */

/** @type {[string, string][]} */
const lineEnds = [['\r', 'CR'], ['\n', 'LF'], ['\r\n', 'CR LF'], ['', 'None']];

/** @type {TransferInfo[]} */
let transfers = [];

/** @type {TerminalInfo[]} */
let terminals = [];
let terminalName = '';
let lineEnd = 0;

/** @type {Tool} */
export const signalsTool = {
    id: 'signals',
    title: 'Signals',
    needsPeripherals: true,
    interval: 50,
    forget: forgetWindow,
    async load() {
        [{ transfers, terminals }] = await Promise.all([fetchView('traffic'), loadAnalyser()]);
    },
    view: () => [
        ...analyser(),
        panel('I²C', h('span.quiet', null, 'a click shows its waveform'), transfers.length === 0
            ? h('p.hint', null, 'Nothing has been said on the buses yet.')
            : h('ul.rows.transfers', followsEnd('I2C log'), transfers.map(transferRow))),
        terminalPanel(terminals.find(each => each.name === terminalName) ?? terminals[0]),
    ],
};

/** @param {TransferInfo} transfer */
function transferRow({ from, end, sda, scl, device, words }) {
    const parts = words.map((word, index) => {
        if (!words[index - 1]?.startsWith('S') || !/^[0-9A-F]{2}$/.test(word)) return h('span', { class: classOf(word) }, `${word} `);
        const byte = parseInt(word, 16);
        return h('span.address', null, `${hex(byte >> 1, 2)}${byte & 1 ? 'r' : 'w'} `);
    });
    return h('li', null, h('button.place', { title: `On ${sda} and ${scl}`, onclick: () => showTimeSpan(from, end, [sda, scl]) },
        h('span.where', null, clock(from)), h('span.device', null, device ?? sda), h('span.said', null, parts)));
}

/** @param {string} word */
function classOf(word) {
    return word === 'N' ? 'refused' : /^[SP]/.test(word) ? 'quiet' : null;
}

/** @param {TerminalInfo | undefined} terminal */
function terminalPanel(terminal) {
    if (!terminal) return panel('Terminal', null, h('p.hint', null, 'The board has no part of type uart.'));
    const { name, baud, badFrames, text } = terminal;
    const send = async (/** @type {string} */ line, /** @type {HTMLInputElement} */ field) => {
        if (await sendCommand('send', { terminal: name, text: line + lineEnds[lineEnd][0] }) && field.value === line) field.value = '';
    };
    return panel('Terminal', [
        h('span.quiet', null, `${baud.toLocaleString('en')} bit/s${badFrames > 0 ? `, ${countText(badFrames, 'bad frame')}` : ''}`),
        terminals.length > 1
            && menu('Terminal', terminals.map(each => [each.name, each.name]), name, withReload(next => (terminalName = next))),
    ],
    h('pre.log', followsEnd('Serial output'), printable(text)),
    h('div.send', null,
        textEntry('Text to send', 'Type a line, and press Enter', send),
        menu('Line end', lineEnds.map(([, label], index) => [index, label]), lineEnd, withReload(index => (lineEnd = index)))));
}

/**
 * Line ends and backspace act. Other control codes are shown, and do nothing.
 * @param {string} text
 */
function printable(text) {
    /** @type {string[]} */
    const shown = [];
    for (const letter of text.replace(/\r+\n?/g, '\n')) {
        const code = letter.charCodeAt(0);
        if (letter === '\b') shown.length -= Number(shown.length > 0 && shown.at(-1) !== '\n');
        else shown.push(letter !== '\n' && letter !== '\t' && /\p{Cc}/u.test(letter) ? `‹${hex(code, 2)}›` : letter);
    }

    return shown.join('');
}
