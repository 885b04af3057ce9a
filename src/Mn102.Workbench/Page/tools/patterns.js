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

/** @type {PatternsView & {isTiles: boolean}} */
let sheet;
let isTiles = false;
let selected = 0x41;

/** The entry at which the palette for the tiles begins. */
let tilePalette = paletteSize;

/** @type {Tool} */
export const patternsTool = {
    id: 'patterns',
    title: 'Patterns',
    needsPeripherals: true,
    interval: 500,
    async load() {
        sheet = { isTiles, ...await fetchView('patterns', { isTiles, page: Math.floor(selected / perPage) }) };
    },
    view() {
        const first = sheet.patterns[0].code;
        return [
            h('div.toolbar', null,
                buttonGroup('Sheet', [[false, 'Font'], [true, 'Tiles']], isTiles,
                    withReload(tiles => ([isTiles, selected] = [tiles, tiles ? 0 : 0x41]))),
                isTiles && buttonGroup('Palette', [[paletteSize, 'Palette 1'], [2 * paletteSize, 'Palette 2']], tilePalette,
                    withReload(entry => (tilePalette = entry))),
                h('span.spacer'),
                h('span.key-shown', null, 'on the screen now'),
                iconButton('left', 'Previous page', () => moveBy(-perPage), { disabled: first === 0 }),
                h('span.page', null, `${hex(first, 3)}–${hex(first + perPage - 1, 3)}`),
                iconButton('right', 'Next page', () => moveBy(perPage), { disabled: first + perPage >= sheet.pages * perPage })),
            grid(),
            detail(sheet.patterns[selected % perPage]),
            panel('Palettes', h('span.quiet', null, 'half-tone, blue, green, red'), h('div.palettes', null,
                ['Text', 'Tiles 1', 'Tiles 2'].map((name, index) =>
                    paletteRow(name, sheet.palette.slice(index * paletteSize).slice(0, paletteSize))),
                paletteRow('Others', sheet.palette.slice(3 * paletteSize).filter(ink => ink.name)))),
        ];
    },
};

/**
 * @param {boolean} tiles
 * @param {number} code
 */
export function showPattern(tiles, code) {
    [isTiles, selected] = [tiles, code];
    showTool(patternsTool.id);
}

/** @param {number} entry */
function colouring(entry) {
    return sheet.isTiles ? colourOf(sheet.palette[tilePalette + entry]) : entry ? '#eef0f4' : '#15171c';
}

/** @param {number} codes */
function moveBy(codes) {
    selected = clamp(selected + codes, 0, sheet.pages * perPage - 1);
    reload();
}

function grid() {
    const rows = Array.from({ length: perPage / perRow }, (_, row) => sheet.patterns.slice(row * perRow, (row + 1) * perRow));
    return h('div.sheet', {
        role: 'grid',
        tabindex: 0,
        'aria-label': sheet.isTiles ? 'Tiles' : 'Font',
        'aria-activedescendant': 'selected-pattern',
        onkeydown: event => {
            const distance =
                { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow, PageUp: -perPage, PageDown: perPage }[event.key];
            if (!distance) return;
            event.preventDefault();
            moveBy(distance);
        },
    },
    h('div', { 'aria-hidden': true }, h('span.axis'), rows[0].map((_, column) => h('span.axis', null, hex(column, 1)))),
    rows.map(row => h('div', { role: 'row' }, h('span.axis', { role: 'rowheader' }, hex(row[0].code, 3)), row.map(cell))));
}

/** @param {PatternInfo} pattern */
function cell({ code, dots, isLoaded }) {
    return h('span.sheet-cell', {
        id: code === selected ? 'selected-pattern' : null,
        role: 'gridcell',
        'aria-selected': code === selected,
        'aria-label': hex(code, 3),
        class: classes({ shown: sheet.shown.includes(code), absent: !isLoaded }),
        onclick: () => moveBy(code - selected),
    }, patternCanvas(dots, colouring, 2));
}

/** @param {PatternInfo} pattern */
function detail({ code, address, dots, isLoaded }) {
    return h('section.pattern-detail', { 'aria-label': 'The selected pattern' },
        h('h2', null, `${sheet.isTiles ? 'Tile' : 'Character'} 0x${hex(code, 3)}`),
        magnified(dots, colouring, 11),
        definitionList([
            ['In ROM at', h('button.link', { onclick: () => showMemory(address) }, `0x${hex(address, 6)}`)],
            ['Size', `${patternWidth} × ${bytesOf(dots).length / patternWidth}, ${sheet.colors} colours`],
            ['State', !isLoaded ? 'not in the image' : sheet.shown.includes(code) ? 'on the screen' : 'not shown'],
        ]));
}

/**
 * @param {string} name
 * @param {InkInfo[]} inks
 */
function paletteRow(name, inks) {
    return h('div', { role: 'group', 'aria-label': name, class: inks.length < paletteSize && 'named' }, h('span.quiet', null, name),
        inks.map(ink => h('button', { title: describeInk(ink), 'aria-label': describeInk(ink), onclick: () => showRegister(ink.name) },
            swatch(ink), inks.length < paletteSize ? `${ink.name} ${hex(ink.value, 4)}` : hex(ink.value, 4))));
}
