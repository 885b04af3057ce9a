// The font and the tiles as sheets, and the three palettes.

import { fetchView } from '../connection.js';
import { buttonGroup, definitionList, iconButton, panel } from '../ui/controls.js';
import { classes, h } from '../ui/dom.js';
import { bytesOf, clamp, hex } from '../ui/format.js';
import { reload, showTool, withReload } from '../ui/pane.js';
import { colourOf, describeInk, magnified, patternCanvas, patternWidth, swatch } from './inks.js';
import { showMemory } from './memory.js';
import { showRegister } from './registers.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {InkInfo, PatternInfo, PatternsView} from '../protocol.js' */

const perPage = 128;
const perRow = 16;
const paletteSize = 16;
const letterA = 0x41;

/** @type {[boolean, string][]} */
const sheets = [
    [false, 'Font'],
    [true, 'Tiles'],
];

/** @type {[number, string][]} */
const tilePalettes = [
    [paletteSize, 'Palette 1'],
    [2 * paletteSize, 'Palette 2'],
];

/** @type {PatternsView & {isTiles: boolean}} */
let sheet;
let isTiles = false;
let selected = letterA;

/** The entry at which the palette for the tiles begins. */
let tilePalette = paletteSize;

/** @type {Tool} */
export const patternsTool = {
    id: 'patterns',
    title: 'Patterns',
    needsPeripherals: true,
    interval: 500,
    async load() {
        sheet = { isTiles, ...(await fetchView('patterns', { isTiles, page: Math.floor(selected / perPage) })) };
    },
    view: () => [toolbar(), grid(), detail(sheet.patterns[selected % perPage]), palettesPanel()],
};

/**
 * @param {boolean} tiles
 * @param {number} code
 */
export function showPattern(tiles, code) {
    isTiles = tiles;
    selected = code;
    showTool(patternsTool.id);
}

function toolbar() {
    const first = sheet.patterns[0].code;
    const chooseSheet = withReload((/** @type {boolean} */ tiles) => {
        isTiles = tiles;
        selected = tiles ? 0 : letterA;
    });
    const choosePalette = withReload((/** @type {number} */ entry) => (tilePalette = entry));
    return h(
        'div.toolbar',
        null,
        buttonGroup('Sheet', sheets, isTiles, chooseSheet),
        isTiles && buttonGroup('Palette', tilePalettes, tilePalette, choosePalette),
        h('span.spacer'),
        h('span.key-shown', null, 'on the screen now'),
        iconButton('left', 'Previous page', () => moveBy(-perPage), { disabled: first === 0 }),
        h('span.page', null, `${hex(first, 3)}–${hex(first + perPage - 1, 3)}`),
        iconButton('right', 'Next page', () => moveBy(perPage), { disabled: first + perPage >= sheet.pages * perPage }),
    );
}

function palettesPanel() {
    const inksOf = (/** @type {number} */ index) => sheet.palette.slice(index * paletteSize, (index + 1) * paletteSize);
    const rows = ['Text', 'Tiles 1', 'Tiles 2'].map((name, index) => paletteRow(name, inksOf(index)));
    const others = sheet.palette.slice(rows.length * paletteSize).filter(ink => ink.name);
    const palettes = h('div.palettes', null, rows, paletteRow('Others', others));
    return panel('Palettes', h('span.quiet', null, 'half-tone, blue, green, red'), palettes);
}

/** @param {number} entry */
function colouring(entry) {
    if (sheet.isTiles) return colourOf(sheet.palette[tilePalette + entry]);
    return entry ? '#eef0f4' : '#15171c';
}

/** @param {number} codes */
function moveBy(codes) {
    selected = clamp(selected + codes, 0, sheet.pages * perPage - 1);
    reload();
}

function grid() {
    const rows = Array.from({ length: perPage / perRow }, (_, row) =>
        sheet.patterns.slice(row * perRow, (row + 1) * perRow),
    );
    const headings = rows[0].map((_, column) => h('span.axis', null, hex(column, 1)));
    return h(
        'div.sheet',
        {
            role: 'grid',
            tabindex: 0,
            'aria-label': sheet.isTiles ? 'Tiles' : 'Font',
            'aria-activedescendant': 'selected-pattern',
            onkeydown: onKey,
        },
        h('div', { 'aria-hidden': true }, h('span.axis'), headings),
        rows.map(gridRow),
    );
}

/** @param {PatternInfo[]} patterns */
function gridRow(patterns) {
    const heading = h('span.axis', { role: 'rowheader' }, hex(patterns[0].code, 3));
    return h('div', { role: 'row' }, heading, patterns.map(cell));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    const distance = {
        ArrowLeft: -1,
        ArrowRight: 1,
        ArrowUp: -perRow,
        ArrowDown: perRow,
        PageUp: -perPage,
        PageDown: perPage,
    }[event.key];
    if (!distance) return;
    event.preventDefault();
    moveBy(distance);
}

/** @param {PatternInfo} pattern */
function cell({ code, dots, isLoaded }) {
    return h(
        'span.sheet-cell',
        {
            id: code === selected ? 'selected-pattern' : null,
            role: 'gridcell',
            'aria-selected': code === selected,
            'aria-label': hex(code, 3),
            class: classes({ shown: sheet.shown.includes(code), absent: !isLoaded }),
            onclick: () => moveBy(code - selected),
        },
        patternCanvas(dots, colouring, 2),
    );
}

/** @param {PatternInfo} pattern */
function detail({ code, address, dots, isLoaded }) {
    const visibility = sheet.shown.includes(code) ? 'on the screen' : 'not shown';
    return h(
        'section.pattern-detail',
        { 'aria-label': 'The selected pattern' },
        h('h2', null, `${sheet.isTiles ? 'Tile' : 'Character'} 0x${hex(code, 3)}`),
        magnified(dots, colouring, 11),
        definitionList([
            ['In ROM at', h('button.link', { onclick: () => showMemory(address) }, `0x${hex(address, 6)}`)],
            ['Size', `${patternWidth} × ${bytesOf(dots).length / patternWidth}, ${sheet.colors} colours`],
            ['State', isLoaded ? visibility : 'not in the image'],
        ]),
    );
}

/**
 * @param {string} name
 * @param {InkInfo[]} inks
 */
function paletteRow(name, inks) {
    const showsNames = inks.length < paletteSize;
    const buttons = inks.map(ink => {
        const title = describeInk(ink);
        const text = showsNames ? `${ink.name} ${hex(ink.value, 4)}` : hex(ink.value, 4);
        return h('button', { title, 'aria-label': title, onclick: () => showRegister(ink.name) }, swatch(ink), text);
    });
    return h(
        'div',
        { role: 'group', 'aria-label': name, class: showsNames && 'named' },
        h('span.quiet', null, name),
        buttons,
    );
}
