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

const addressCount = 1 << 24;
const perRow = 16;
const rowHeight = 20;
const gridPadding = 8;
const mostRows = 128;
const wheelPixelsPerRow = 40;

/** @type {[number, string][]} */
const regions = [
    [0x7e00, 'TV registers'],
    [0x8000, 'RAM'],
    [0xfc00, 'Core registers'],
    [0x80000, 'ROM'],
];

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

/** The first of a byte's two digits, while the second has not been typed. */
let digit = '';

/** @type {{address: number, store: StoreInfo | null} | null} */
let storeSearch = null;

/** @type {Tool} */
export const memoryTool = {
    id: 'memory',
    title: 'Memory',
    interval: 100,
    forget: () => (storeSearch = null),
    async load() {
        if (machine.status.now !== loadedAt) earlier = memory;
        loadedAt = machine.status.now;
        [memory, { variables }] = await Promise.all([
            fetchView('memory', { address: top, count: rows * perRow }),
            fetchView('variables', { filter }),
        ]);
    },
    view: () => [toolbar(), h('div.memory-main', null, grid(), selection()), variablesPanel()],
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
    top = clamp(address - (address % perRow), 0, addressCount - rows * perRow);
}

/** @param {number} address */
function select(address) {
    selected = clamp(address, 0, addressCount - 1);
    digit = '';
    scrollTo(clamp(top, selected - (rows - 1) * perRow, selected));
}

function toolbar() {
    const regionStart = regions.findLast(([start]) => start <= selected)?.[0] ?? 0;
    return h(
        'div.toolbar',
        null,
        buttonGroup('Region', regions, regionStart, withReload(goTo)),
        h('span.spacer'),
        textEntry('Go to', 'Symbol or address', goToTyped),
    );
}

/** @param {string} text */
function goToTyped(text) {
    return reportingErrors(async () => {
        const { address } = await fetchView('locate', { text });
        showMemory(address);
    });
}

function variablesPanel() {
    const setFilter = withReload((/** @type {string} */ text) => (filter = text));
    const hint = filter ? 'No variable has that in its name.' : 'The firmware names no variables.';
    const content = variables.length === 0 ? h('p.hint', null, hint) : h('ul.rows', null, variables.map(variableRow));
    return panel('Variables', filterField('Filter', filter, setFilter), content);
}

function grid() {
    const starts = Array.from({ length: memory.values.length / perRow }, (_, row) => memory.address + row * perRow);
    const headings = Array.from({ length: perRow }, (_, column) => h('span.byte', null, hex(column, 1)));
    return h(
        'div.hex',
        {
            role: 'grid',
            tabindex: 0,
            'aria-label': 'Memory. Type hexadecimal digits to change a byte.',
            'aria-activedescendant': 'selected-byte',
            onkeydown: onKey,
            onwheel: withReload(({ deltaY }) => {
                const distance = Math.sign(deltaY) * Math.ceil(Math.abs(deltaY) / wheelPixelsPerRow);
                scrollTo(top + perRow * distance);
            }),
            after: fitRows,
        },
        h('div.hex-row.quiet', { 'aria-hidden': true }, h('span.address'), headings),
        starts.map(gridRow),
    );
}

/** @param {HTMLElement} element */
function fitRows(element) {
    // One row is taken by the headings.
    const fitting = clamp(Math.floor((element.clientHeight - gridPadding) / rowHeight) - 1, 1, mostRows);
    if (fitting === rows) return;
    rows = fitting;
    reload();
}

/** @param {number} start */
function gridRow(start) {
    const addresses = Array.from({ length: perRow }, (_, column) => start + column);
    const letters = addresses.map(address => letterOf(memory.values[address - memory.address])).join('');
    return h(
        'div.hex-row',
        { role: 'row' },
        h('span.address', { role: 'rowheader' }, hex(start, 6)),
        addresses.map(byteCell),
        h('span.letters', { 'aria-hidden': true }, letters),
    );
}

/** @param {number} address */
function byteCell(address) {
    const value = memory.values[address - memory.address];
    const kind = memory.kinds[address - memory.address];
    const label = memory.labels.find(each => each.address === address)?.name;
    const before = earlier?.values[address - earlier.address] ?? value;
    const isSelected = address === selected;
    const text = kind === '-' ? '··' : hex(value, 2);
    return h(
        'span.byte',
        {
            id: isSelected ? 'selected-byte' : null,
            role: 'gridcell',
            'aria-selected': isSelected,
            title: label,
            class: classes({
                named: label,
                zero: value === 0,
                unwritten: kind === 'u' || kind === '-',
                changed: before !== value,
            }),
            onclick: withReload(() => select(address)),
        },
        isSelected && digit ? `${digit}_` : text,
    );
}

/** @param {number} value */
function letterOf(value) {
    return value >= 0x20 && value < 0x7f ? String.fromCharCode(value) : '·';
}

/** The bar under the grid, about the selected byte. */
function selection() {
    const kind = { u: 'never written', '-': 'nothing is here' }[memory.kinds[selected - memory.address]];
    const target = `byte[0x${hex(selected, 6)}]`;
    const watch = {
        title: 'Stop when this byte is written; again to clear',
        onclick: () => sendCommand('watch', { target }),
    };
    const search = { title: 'Search the history for the last store to this byte', onclick: findStore };
    const bar = h(
        'div',
        null,
        h('strong', null, `0x${hex(selected, 6)}`),
        h('span.name', null, selectedName()),
        h('span.quiet', null, kind),
        h('span.spacer'),
        h('button', watch, icon('eye'), 'Watch'),
        h('button', search, 'Who wrote it?'),
    );
    return h('div.selection', null, bar, h('div', { role: 'status' }, searchResult()));
}

/** Such as settings+2. */
function selectedName() {
    const label = memory.labels.findLast(each => each.address <= selected);
    if (!label) return null;
    return label.address < selected ? `${label.name}+${selected - label.address}` : label.name;
}

function findStore() {
    return reportingErrors(async () => {
        const address = selected;
        const { store } = await fetchView('lastStore', { address });
        storeSearch = { address, store };
        redraw();
    });
}

function searchResult() {
    if (storeSearch?.address !== selected) {
        return h('span.quiet', null, 'Type two hexadecimal digits to change the byte.');
    }
    return storeSearch.store ? storeText(storeSearch.store) : 'The CPU has not written it since the history began.';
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
    return h(
        'li',
        { key: name },
        h(
            'button.place',
            { title: `${name} at 0x${hex(address, 6)}`, onclick: () => showMemory(address) },
            h('span.name', null, name),
        ),
        editable(name, hex(value, bits / 4), typed => sendCommand('assign', { target, value: asHex(typed) })),
    );
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    const page = rows * perRow;
    const distance = {
        ArrowLeft: -1,
        ArrowRight: 1,
        ArrowUp: -perRow,
        ArrowDown: perRow,
        PageUp: -page,
        PageDown: page,
    }[event.key];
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
    const isRegister = memory.kinds[selected - memory.address] === 'r';
    const register = isRegister && memory.labels.findLast(each => each.address <= selected);
    if (register) {
        const shift = 8 * (selected - register.address);
        sendCommand('assign', {
            target: register.name,
            value: `${register.name} & ~(0xFF << ${shift}) | ${value} << ${shift}`,
        });
    } else {
        sendCommand('poke', { address: selected, value });
    }

    select(selected + 1);
}
