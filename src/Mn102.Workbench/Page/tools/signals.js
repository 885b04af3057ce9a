// The wires: a logic analyser, with the I2C log and the serial terminal below it.

import { fetchView, sendCommand } from '../connection.js';
import { followsEnd, menu, panel, textEntry } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { clock, countText, hex } from '../ui/format.js';
import { withReload } from '../ui/pane.js';
import { analyser, forgetWindow, loadAnalyser, showTimeSpan } from './analyser.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {TerminalInfo, TransferInfo} from '../protocol.js' */

const lineEnds = [
    { text: '\r', label: 'CR' },
    { text: '\n', label: 'LF' },
    { text: '\r\n', label: 'CR LF' },
    { text: '', label: 'None' },
];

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
        panel(
            'I²C',
            h('span.quiet', null, 'a click shows its waveform'),
            transfers.length === 0
                ? h('p.hint', null, 'Nothing has been said on the buses yet.')
                : h('ul.rows.transfers', followsEnd('I2C log'), transfers.map(transferRow)),
        ),
        terminalPanel(terminals.find(each => each.name === terminalName) ?? terminals[0]),
    ],
};

/** @param {TransferInfo} transfer */
function transferRow({ from, end, sda, scl, device, words }) {
    const parts = words.map((word, index) => wordSpan(word, words[index - 1]));
    const button = h(
        'button.place',
        { title: `On ${sda} and ${scl}`, onclick: () => showTimeSpan(from, end, [sda, scl]) },
        h('span.where', null, clock(from)),
        h('span.device', null, device ?? sda),
        h('span.said', null, parts),
    );
    return h('li', null, button);
}

/**
 * The byte after a start is shown as a slave address and a direction.
 * @param {string} word
 * @param {string | undefined} previous
 */
function wordSpan(word, previous) {
    const isAddress = previous?.startsWith('S') && /^[0-9A-F]{2}$/.test(word);
    if (!isAddress) return h('span', { class: classOf(word) }, `${word} `);
    const byte = parseInt(word, 16);
    return h('span.address', null, `${hex(byte >> 1, 2)}${byte & 1 ? 'r' : 'w'} `);
}

/** @param {string} word N is a missing acknowledge, S a start and P a stop. */
function classOf(word) {
    if (word === 'N') return 'refused';
    return /^[SP]/.test(word) ? 'quiet' : null;
}

/** @param {TerminalInfo | undefined} terminal */
function terminalPanel(terminal) {
    if (!terminal) return panel('Terminal', null, h('p.hint', null, 'The board has no part of type uart.'));
    const { name, baud, badFrames, text } = terminal;
    const send = async (/** @type {string} */ line, /** @type {HTMLInputElement} */ field) => {
        const isSent = await sendCommand('send', { terminal: name, text: line + lineEnds[lineEnd].text });
        if (isSent && field.value === line) field.value = '';
    };
    const badFramesText = badFrames > 0 ? `, ${countText(badFrames, 'bad frame')}` : '';
    const speed = h('span.quiet', null, `${baud.toLocaleString('en')} bit/s${badFramesText}`);
    return panel(
        'Terminal',
        [speed, terminals.length > 1 && terminalMenu(name)],
        h('pre.log', followsEnd('Serial output'), printable(text)),
        h('div.send', null, textEntry('Text to send', 'Type a line, and press Enter', send), lineEndMenu()),
    );
}

/** @param {string} chosen */
function terminalMenu(chosen) {
    /** @type {[string, string][]} */
    const options = terminals.map(({ name }) => [name, name]);
    const choose = withReload((/** @type {string} */ name) => (terminalName = name));
    return menu('Terminal', options, chosen, choose);
}

function lineEndMenu() {
    /** @type {[number, string][]} */
    const options = lineEnds.map(({ label }, index) => [index, label]);
    const choose = withReload((/** @type {number} */ index) => (lineEnd = index));
    return menu('Line end', options, lineEnd, choose);
}

/**
 * Line ends and backspace act. Other control codes are shown, and do nothing.
 * @param {string} text
 */
function printable(text) {
    /** @type {string[]} */
    const shown = [];
    for (const letter of text.replace(/\r+\n?/g, '\n')) {
        const isControl = letter !== '\n' && letter !== '\t' && /\p{Cc}/u.test(letter);
        if (letter !== '\b') shown.push(isControl ? `‹${hex(letter.charCodeAt(0), 2)}›` : letter);
        else if (shown.at(-1) !== '\n') shown.pop();
    }

    return shown.join('');
}
