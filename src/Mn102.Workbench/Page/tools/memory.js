// A hexadecimal editor for the whole address space, and the firmware's variables.

import { fetchView, machine, reportingErrors, sendCommand } from '../connection.js';
import { asHex, buttonGroup, editable, filterField, panel, textEntry } from '../ui/controls.js';
import { classes, h } from '../ui/dom.js';
import { addressText, clamp, clock, hex } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { redraw, reload, showTool, withReload } from '../ui/pane.js';
import { seek } from '../ui/playback.js';
import { showCode } from './code.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {MemoryView, StoreInfo, VariableInfo} from '../protocol.js' */

const addresses = 1 << 24;
const perRow = 16;
const rowHeight = 20;

/** @type {[number, string][]} */
const regions = [[0x7E00, 'TV registers'], [0x8000, 'RAM'], [0xFC00, 'Core registers'], [0x80000, 'ROM']];

/** @type {MemoryView} */
let memory;

/** The bytes as they were at an earlier time, to show what has changed. */
let earlier = /** @type {MemoryView | undefined} */ (undefined);
let loadedAt = -1;

/** @type {VariableInfo[]} */
let variables = [];
let top = 0x8000;
let selected = top;
let rows = 24;
let filter = '';

/** The first of a byte's two digits. */
let digit = '';

/** @type {{address: number, store: StoreInfo | null} | null} */
let found = null;

/** @type {Tool} */
export const memoryTool = {
    id: 'memory',
    title: 'Memory',
    interval: 100,
    forget: () => (found = null),
    async load() {
        if (machine.status.now !== loadedAt) earlier = memory;
        loadedAt = machine.status.now;
        [memory, { variables }] = await Promise.all([fetchView('memory', { address: top, count: rows * perRow }), fetchView('variables', { filter })]);
    },
    view: () => [
        h('div.toolbar', null,
            buttonGroup('Region', regions, regions.findLast(([start]) => start <= selected)?.[0] ?? 0, withReload(goTo)),
            h('span.spacer'),
            textEntry('Go to', 'Symbol or address', text => reportingErrors(async () => showMemory((await fetchView('locate', { text })).address)))),
        h('div.memory-main', null, grid(), selection()),
        panel('Variables', filterField('Filter', filter, withReload(text => (filter = text))), variables.length === 0
            ? h('p.hint', null, filter ? 'No variable has that in its name.' : 'The firmware names no variables.')
            : h('ul.rows', null, variables.map(variableRow))),
    ],
};

/** @param {number} address */
export function showMemory(address) {
    if (address < top || address >= top + rows * perRow) goTo(address);
    select(address);
    showTool(memoryTool.id);
}

/** @param {number} address */
function goTo(address) {
    scrollTo(address);
    select(address);
}

/** @param {number} address */
function scrollTo(address) {
    top = clamp(address - (address % perRow), 0, addresses - rows * perRow);
}

/** @param {number} address */
function select(address) {
    selected = clamp(address, 0, addresses - 1);
    digit = '';
    scrollTo(clamp(top, selected - (rows - 1) * perRow, selected));
}

function grid() {
    const columns = Array.from({ length: perRow }, (_, column) => column);
    const starts = Array.from({ length: memory.values.length / perRow }, (_, row) => memory.address + row * perRow);
    return h('div.hex', {
        role: 'grid',
        tabindex: 0,
        'aria-label': 'Memory. Type hexadecimal digits to change a byte.',
        'aria-activedescendant': 'selected-byte',
        onkeydown: onKey,
        onwheel: withReload(({ deltaY }) => scrollTo(top + perRow * Math.sign(deltaY) * Math.ceil(Math.abs(deltaY) / 40))),
        after: (/** @type {HTMLElement} */ element) => {
            const fitting = clamp(Math.floor((element.clientHeight - 8) / rowHeight) - 1, 1, 128);
            if (fitting !== rows) withReload(() => (rows = fitting))();
        },
    },
    h('div.hex-row.quiet', { 'aria-hidden': true }, h('span.address'), columns.map(column => h('span.byte', null, hex(column, 1)))),
    starts.map(start => h('div.hex-row', { role: 'row' },
        h('span.address', { role: 'rowheader' }, hex(start, 6)),
        columns.map(column => byteCell(start + column)),
        h('span.letters', { 'aria-hidden': true },
            columns.map(column => letterOf(memory.values[start + column - memory.address])).join('')))));
}

/** @param {number} address */
function byteCell(address) {
    const [value, kind] = [memory.values[address - memory.address], memory.kinds[address - memory.address]];
    const label = memory.labels.find(each => each.address === address)?.name;
    const before = earlier?.values[address - earlier.address] ?? value;
    const isSelected = address === selected;
    return h('span.byte', {
        id: isSelected ? 'selected-byte' : null,
        role: 'gridcell',
        'aria-selected': isSelected,
        title: label,
        class: classes({ named: label, zero: value === 0, unwritten: kind === 'u' || kind === '-', changed: before !== value }),
        onclick: withReload(() => select(address)),
    }, isSelected && digit ? `${digit}_` : kind === '-' ? '··' : hex(value, 2));
}

/** @param {number} value */
function letterOf(value) {
    return value >= 0x20 && value < 0x7F ? String.fromCharCode(value) : '·';
}

function selection() {
    const label = memory.labels.findLast(each => each.address <= selected);
    const kind = { u: 'never written', '-': 'nothing is here' }[memory.kinds[selected - memory.address]];
    const target = `byte[0x${hex(selected, 6)}]`;
    const findStore = () => reportingErrors(async () => {
        found = { address: selected, ...await fetchView('lastStore', { address: selected }) };
        redraw();
    });
    return h('div.selection', null,
        h('div', null,
            h('strong', null, `0x${hex(selected, 6)}`),
            h('span.name', null, label && `${label.name}${label.address < selected ? `+${selected - label.address}` : ''}`),
            h('span.quiet', null, kind),
            h('span.spacer'),
            h('button', { title: 'Stop when this byte is written; again to clear', onclick: () => sendCommand('watch', { target }) },
                icon('eye'), 'Watch'),
            h('button', { title: 'Search the history for the last store to this byte', onclick: findStore }, 'Who wrote it?')),
        h('div', { role: 'status' }, found?.address !== selected ? h('span.quiet', null, 'Type two hexadecimal digits to change the byte.')
            : found.store ? storeText(found.store) : 'The CPU has not written it since the history began.'));
}

/** @param {StoreInfo} store */
function storeText({ tick, value, bytes, place }) {
    return [
        `0x${hex(value, 2 * bytes)} by`,
        h('button.link', { onclick: () => showCode(place) }, addressText(place)),
        'at',
        h('button.link', { title: 'Go back to that moment', onclick: () => seek(tick) }, clock(tick, 6)),
    ];
}

/** @param {VariableInfo} variable */
function variableRow({ name, address, bits, value }) {
    const target = `${['byte', 'word', 'ptr', 'long'][bits / 8 - 1]}[${address}]`;
    return h('li', { key: name },
        h('button.place', { title: `${name} at 0x${hex(address, 6)}`, onclick: () => showMemory(address) }, h('span.name', null, name)),
        editable(name, hex(value, bits / 4), typed => sendCommand('assign', { target, value: asHex(typed) })));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    const page = rows * perRow;
    const distance = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow, PageUp: -page, PageDown: page }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (distance || event.key === 'Escape') select(selected + (distance ?? 0));
    else if (!/^[0-9a-f]$/i.test(event.key)) return;
    else if (!digit) digit = event.key.toUpperCase();
    else write(parseInt(digit + event.key, 16));
    event.preventDefault();
    reload();
}

/** @param {number} value */
function write(value) {
    // A register is written as the CPU would, which its block then acts on.
    const register = memory.kinds[selected - memory.address] === 'r' && memory.labels.findLast(each => each.address <= selected);
    if (register) {
        const shift = 8 * (selected - register.address);
        sendCommand('assign', { target: register.name, value: `${register.name} & ~(0xFF << ${shift}) | ${value} << ${shift}` });
    } else {
        sendCommand('poke', { address: selected, value });
    }

    select(selected + 1);
}
