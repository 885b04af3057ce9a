// The OSD's rows word by word, and what lies behind the dot of the picture that is pointed at.

import { fetchView } from '../connection.js';
import { screen } from '../tv/screen.js';
import { definitionList, placeholder } from '../ui/controls.js';
import { classes, h } from '../ui/dom.js';
import { clamp, countText, hex } from '../ui/format.js';
import { reload, withReload } from '../ui/pane.js';
import { colouringOf, describeInk, magnified, patternCanvas, patternWidth, swatch } from './inks.js';
import { showMemory } from './memory.js';
import { drawOverlay, overlay } from './overlay.js';
import { showPattern } from './patterns.js';

/** @import {Children} from '../ui/dom.js' */
/** @import {Tool} from '../ui/pane.js' */
/** @import {BoxInfo, DotView, LayerHit, InkInfo, LayerInfo, RowInfo, VramView, WordInfo} from '../protocol.js' */

/** @type {Record<string, string>} */
const meanings = {
    CC: 'a character',
    CCB: 'a repeat',
    COL: 'colours and style',
    COLCAP: 'caption colours and style',
    GTC: 'tiles',
    CHP: 'left edge of the next row',
    CVP: 'top of the next row',
    GHP: 'left edge of the next row',
    GVP: 'top of the next row',
};

/** @type {VramView} */
let vram;

/** @type {DotView | null} */
let dot = null;

/** A pixel of the screen. A click pins it, so that the pointer can go elsewhere. */
let point = /** @type {{x: number, y: number} | null} */ (null);
let isPinned = false;

/**
 * A word by its position, which stays the same when the firmware swaps pages of VRAM.
 * @typedef {{layer: string, row: number, index: number}} WordPosition
 */

/** A word that was chosen in the list, in place of the one behind the point. */
let chosen = /** @type {WordPosition | null} */ (null);

/** The layer to show where several meet at the point; by default the one that is seen. */
let preferredLayer = '';

/** @type {Tool} */
export const vramTool = {
    id: 'vram',
    title: 'VRAM',
    needsPeripherals: true,
    interval: 200,
    async load() {
        [vram, dot] = await Promise.all([fetchView('vram'), point && fetchView('dot', point)]);
    },
    leave() {
        overlay.content = null;
    },
    view() {
        const hit = shownHit();
        const current = chosen ?? hit;
        overlay.content = pointerOverlay(chosen ? undefined : hit);
        drawOverlay();
        return [
            h('section.probe', { 'aria-label': 'The word', role: 'group' }, chosenCard() ?? dotCard(hit)),
            h(
                'div.vram',
                { after: scrollToCurrent, when: `${current?.layer} ${current?.row}` },
                !vram.isOn && h('p.hint', null, 'The display is off. These are the rows that it would fetch.'),
                vram.layers.map(layer => layerSection(layer, layer.name === current?.layer ? current : null)),
            ),
        ];
    },
};

/**
 * Of the layers at the point: the one that the user has asked for, or else the one that is seen, or else the top one.
 */
function shownHit() {
    if (!dot) return undefined;
    const { hits, palette } = dot;
    const preferred = hits.find(each => each.layer === preferredLayer);
    return preferred ?? hits.find(({ ink }) => ink !== null && palette[ink].ys) ?? hits.at(0);
}

/** @param {HTMLElement} list */
function scrollToCurrent(list) {
    list.querySelector('[aria-current=true]')?.closest('.vram-row')?.scrollIntoView({ block: 'nearest' });
}

/**
 * What lies over the picture to take the pointer. It outlines the cell that is hit.
 * @param {LayerHit | undefined} hit
 */
function pointerOverlay(hit) {
    return h(
        'div.pointer',
        {
            tabindex: 0,
            role: 'application',
            'aria-label': 'Point at the picture. The arrow keys move by a pixel, and with Shift by a cell.',
            onpointermove: event => {
                if (!isPinned) followMouse(event);
            },
            onclick: event => {
                isPinned = !isPinned;
                followMouse(event);
            },
            onkeydown: movePoint,
        },
        hit && outline(hit.box),
        point &&
            !chosen &&
            h('span.cross', { class: isPinned && 'pinned', style: positionStyle(point.x + 0.5, point.y + 0.5) }),
    );
}

/** @param {BoxInfo} box */
function outline({ x, y, width, height }) {
    const size = `width: ${(100 * width) / screen.width}%; height: ${(100 * height) / screen.height}%`;
    return h('span.cell', { style: `${positionStyle(x, y)}; ${size}` });
}

/**
 * @param {number} x
 * @param {number} y
 */
function positionStyle(x, y) {
    return `left: ${(100 * x) / screen.width}%; top: ${(100 * y) / screen.height}%`;
}

/** @param {MouseEvent} event */
function followMouse({ clientX, clientY }) {
    const { left, top, width, height } = screen.getBoundingClientRect();
    pointAt(((clientX - left) * screen.width) / width, ((clientY - top) * screen.height) / height);
}

/** @param {KeyboardEvent} event */
function movePoint(event) {
    const direction = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!direction) return;
    event.preventDefault();
    const { x, y } = point ?? { x: screen.width / 2, y: screen.height / 2 };
    const distance = event.shiftKey ? patternWidth : 1;
    pointAt(x + direction[0] * distance, y + direction[1] * distance);
}

/**
 * @param {number} x
 * @param {number} y
 */
function pointAt(x, y) {
    point = { x: clamp(Math.floor(x), 0, screen.width - 1), y: clamp(Math.floor(y), 0, screen.height - 1) };
    chosen = null;
    preferredLayer = '';
    reload();
}

/** @param {LayerHit | undefined} hit */
function dotCard(hit) {
    if (!dot || !point) {
        return placeholder(
            'pointer',
            'Point at the picture',
            'to see the word and the pattern behind a dot. A click pins it.',
        );
    }
    const where = dot.dot === null ? `scan line ${dot.line}` : `x ${dot.dot}, scan line ${dot.line}`;
    if (!hit) {
        return placeholder(
            'pointer',
            'No row of the OSD is here',
            `${where}${isPinned ? '. Click again to unpin.' : ''}`,
        );
    }
    const { palette, hits } = dot;
    const others = hits
        .filter(each => each !== hit)
        .map(({ layer, row }) =>
            h(
                'button.link',
                { onclick: withReload(() => (preferredLayer = layer)) },
                `${layer.toLowerCase()} row ${row + 1}`,
            ),
        );
    return wordCard(hit.layer, hit.row, hit.word, palette, hit.pattern?.dots, hit.pattern ?? undefined, [
        ['Dot', where],
        ['Ink', hit.ink === null ? 'clear' : [swatch(palette[hit.ink]), describeInk(palette[hit.ink])]],
        ['Also here', others.length > 0 ? others : 'nothing'],
    ]);
}

function chosenCard() {
    const layer = vram.layers.find(each => each.name === chosen?.layer);
    const word = chosen && layer?.rows[chosen.row]?.words[chosen.index];
    if (!chosen || !layer || !word) return null;
    const ink = (/** @type {number} */ entry) => [swatch(vram.palette[entry]), describeInk(vram.palette[entry])];
    const { code, front, back, kind } = word;
    const dots = code === null ? undefined : layer.patterns[code];

    /** @type {[string, Children][]} */
    const colours = [];
    if (front !== null && back !== null && kind !== 'GTC') colours.push(['Colour', ink(front)], ['On', ink(back)]);
    return wordCard(layer.name, chosen.row, word, vram.palette, dots, undefined, colours);
}

/**
 * @param {string} layer
 * @param {number} row
 * @param {WordInfo} word
 * @param {InkInfo[]} palette
 * @param {string | undefined} dots
 * @param {{x: number, y: number} | undefined} mark
 * @param {[string, Children][]} more
 */
function wordCard(layer, row, word, palette, dots, mark, more) {
    const { code, kind, value, address, fields } = word;
    const chips = fields.map(field => h('span', null, h('span.quiet', null, field.name), ` ${field.value}`));
    const meaning = word.cells > 0 && code === null ? 'blank' : meanings[kind];
    return [
        dots ? magnified(dots, colouringOf(word, palette), 7, mark) : h('div.no-pattern', null, kind),
        h(
            'div',
            null,
            h('h2', null, `${layer} row ${row + 1}`, h('span.quiet', null, `${kind} ${hex(value, 4)}: ${meaning}`)),
            h('div.chips', null, chips),
            definitionList([
                ['Word at', h('button.link', { onclick: () => showMemory(address) }, `0x${hex(address, 4)}`)],
                ['Pattern', code === null ? 'none' : patternLink(layer !== 'Text', code)],
                ...more,
            ]),
        ),
    ];
}

/**
 * @param {boolean} isTile
 * @param {number} code
 */
function patternLink(isTile, code) {
    const text = `${isTile ? 'tile' : 'character'} 0x${hex(code, 3)}`;
    return h('button.link', { onclick: () => showPattern(isTile, code) }, text);
}

/**
 * @param {LayerInfo} layer
 * @param {WordPosition | null} current
 */
function layerSection(layer, current) {
    return h(
        'section',
        { 'aria-label': `${layer.name} layer` },
        h(
            'h2',
            null,
            layer.name,
            h('span.quiet', null, layer.isShown ? countText(layer.rows.length, 'row') : 'switched off in OSD2'),
        ),
        layer.rows.map((row, index) => rowView(layer, row, index, index === current?.row ? current.index : null)),
    );
}

/**
 * @param {LayerInfo} layer
 * @param {RowInfo} row
 * @param {number} index
 * @param {number | null} current The word to mark.
 */
function rowView(layer, { placement, words }, index, current) {
    const name = `Row ${index + 1}`;
    const { x, top, dotWidth, dotHeight } = placement;
    const head = h(
        'div.row-head',
        null,
        h('strong', null, name),
        h('span', { title: 'HP and VP' }, `${x}, ${top}`),
        h('span', { title: 'Dot clocks and scan lines for a dot' }, `${dotWidth} × ${dotHeight || '½'}`),
    );
    const buttons = words.map((word, at) => {
        const fields = word.fields.map(field => `${field.name} ${field.value}`).join(', ');
        return h(
            'button.word',
            {
                class: classes({ position: word.front === null, style: word.kind.startsWith('COL') }),
                tabindex: at === (current ?? 0) ? 0 : -1,
                'aria-current': at === current,
                'aria-label': `${word.kind} ${hex(word.value, 4)}`,
                title: `${word.kind} at ${hex(word.address, 4)}: ${fields}`,
                onclick: withReload(() => (chosen = { layer: layer.name, row: index, index: at })),
            },
            h('span.face', null, faceOf(word, layer)),
            h('span.value', null, hex(word.value, 4)),
        );
    });
    return h(
        'div.vram-row',
        null,
        head,
        h('div.words', { role: 'toolbar', 'aria-label': name, onkeydown: moveAlong }, buttons),
    );
}

/**
 * @param {WordInfo} word
 * @param {LayerInfo} layer
 * @returns {Children}
 */
function faceOf(word, layer) {
    const { code, cells, front, back, kind } = word;
    if (front === null || back === null) return kind;
    if (cells === 0) return [swatch(vram.palette[front]), swatch(vram.palette[back])];
    const count = (cells > 1 || kind === 'CCB') && h('span.times', null, `×${cells}`);
    return [
        code === null ? h('span.blank') : patternCanvas(layer.patterns[code], colouringOf(word, vram.palette), 1),
        count,
    ];
}

/** @param {KeyboardEvent} event */
function moveAlong({ key, target }) {
    const word = /** @type {HTMLElement} */ (target);
    const next = { ArrowLeft: word.previousElementSibling, ArrowRight: word.nextElementSibling }[key];
    if (!(next instanceof HTMLElement)) return;
    next.focus();
    next.click();
}
