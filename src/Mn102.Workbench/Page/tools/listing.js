// Source or disassembly. Only the lines in sight exist as elements, so a file may be of any length.

import { fetchView, machine, sendCommand } from '../connection.js';
import { classes, h } from '../ui/dom.js';
import { clamp, hex } from '../ui/format.js';
import { redraw, reload } from '../ui/pane.js';
import { highlighted } from './syntax.js';

/** @import {Children} from '../ui/dom.js' */
/** @import {BreakpointInfo, InstructionInfo, CodeAddress, CodeLocation} from '../protocol.js' */

const lineHeight = 18;
const linesAbove = 5;

/** Lines of source that are drawn on each side of those in sight. */
const spareLines = 10;

/** The server's limit on the count and the offset of a disassembly. */
const mostInstructions = 200;
const wheelPixelsPerLine = 40;

export const listing = { wantsSource: true, file: /** @type {number | null} */ (null) };

/** @type {Map<number, {lines: string[] | null, hasCode: Set<number>}>} */
const sources = new Map();

/** @type {InstructionInfo[]} */
let instructions = [];

/** The disassembly begins so many instructions from an address. */
let anchor = { address: 0, offset: 0 };
let selected = { line: 1, address: 0 };
let mustScroll = false;
let viewport = { top: 0, rows: 20 };

export function forgetListing() {
    sources.clear();
    instructions = [];
    listing.file = null;
}

/** @param {Pick<CodeAddress, 'file' | 'line'> & Partial<CodeAddress>} place */
export function reveal({ file, line, address }) {
    listing.file = file;
    selected = { line: line ?? 1, address: address ?? selected.address };
    mustScroll = true;
    const isListed = instructions.slice(0, -2).some(each => each.place.address === address);
    if (address === undefined) listing.wantsSource = true;
    else if (!isListed) anchor = { address, offset: -linesAbove };
}

/** A listing that is drawn anew starts at its top, unless it is told to come back to the selected line. */
export function leaveListing() {
    mustScroll = true;
}

/** @returns {CodeLocation | null} */
export function selectedLocation() {
    if (!shownSource() || listing.file === null) return { address: selected.address };
    return sources.get(listing.file)?.hasCode.has(selected.line) ? { file: listing.file, line: selected.line } : null;
}

export async function loadListing() {
    const { file, wantsSource } = listing;
    if (wantsSource && file !== null && !sources.has(file)) {
        const { generation } = machine.setup;
        const { lines, linesWithCode } = await fetchView('source', { file });
        if (generation === machine.setup.generation) sources.set(file, { lines, hasCode: new Set(linesWithCode) });
    }

    if (shownSource()) return;
    const asked = anchor;
    const count = Math.min(viewport.rows + 1, mostInstructions);
    const { lines } = await fetchView('disassembly', { ...asked, count });
    instructions = lines;
    if (anchor === asked) anchor = { address: instructions[0].place.address, offset: 0 };
}

/** @param {BreakpointInfo[]} breakpoints */
export function listingView(breakpoints) {
    const source = shownSource();
    return h(
        'div.listing',
        {
            key: source ?? 'disassembly',
            class: !source && 'disassembly',
            role: 'listbox',
            tabindex: 0,
            'aria-label': source ? 'Source' : 'Disassembly',
            'aria-activedescendant': 'selected-line',
            onkeydown: onKey,
            onscroll: event => updateViewport(event.currentTarget),
            onwheel: ({ deltaY }) => {
                if (!source) scrollDisassembly(Math.sign(deltaY) * Math.ceil(Math.abs(deltaY) / wheelPixelsPerLine));
            },
            after: updateViewport,
        },
        source ? sourceRows(source, breakpoints) : instructions.map(each => instructionRow(each, breakpoints)),
    );
}

/** The lines of the source; null while the disassembly is shown. */
function shownSource() {
    if (!listing.wantsSource || listing.file === null) return null;
    return sources.get(listing.file)?.lines ?? null;
}

/**
 * @param {string[]} lines
 * @param {BreakpointInfo[]} breakpoints
 */
function sourceRows(lines, breakpoints) {
    const file = listing.file ?? 0;
    const first = clamp(Math.floor(viewport.top / lineHeight) - spareLines, 0, lines.length);
    const isC = /\.[ch]$/i.test(machine.setup.files[file]);
    const rows = lines.slice(first, first + viewport.rows + 2 * spareLines).map((text, index) => {
        const line = first + index + 1;
        return row(breakpoints, {
            codeLocation: sources.get(file)?.hasCode.has(line) ? { file, line } : null,
            isHere: place => place.file === file && place.line === line,
            isSelected: line === selected.line,
            select: () => (selected = { ...selected, line }),
            number: String(line),
            content: h('span.text', null, highlighted(text, isC)),
        });
    });
    const style = `height: ${lines.length * lineHeight}px; padding-top: ${first * lineHeight}px`;
    return h('div.lines', { style }, rows);
}

/**
 * @param {InstructionInfo} instruction
 * @param {BreakpointInfo[]} breakpoints
 */
function instructionRow({ place: { address }, label, bytes, text }, breakpoints) {
    return row(breakpoints, {
        codeLocation: { address },
        isHere: place => place.address === address,
        isSelected: address === selected.address,
        select: () => (selected = { ...selected, address }),
        number: hex(address, 6),
        content: [
            h('span.bytes', null, bytes),
            h('span.label', { title: label }, label && `${label}:`),
            h('span.text', null, highlighted(` ${text}`, false)),
        ],
    });
}

/**
 * A line of source or an instruction.
 * @typedef {object} ListingRow
 * @property {CodeLocation | null} codeLocation Null for a line without code.
 * @property {(place: CodeAddress) => boolean} isHere
 * @property {boolean} isSelected
 * @property {() => unknown} select
 * @property {string} number What stands in the margin.
 * @property {Children} content
 */

/**
 * @param {BreakpointInfo[]} breakpoints
 * @param {ListingRow} row
 */
function row(breakpoints, { codeLocation, isHere, isSelected, select, number, content }) {
    const breakpoint = breakpoints.find(each => each.places.some(isHere));
    const isNext = !machine.status.isRunning && isHere(machine.status.place);
    return h(
        'div.line',
        {
            id: isSelected ? 'selected-line' : null,
            role: 'option',
            'aria-selected': isSelected,
            'aria-current': isNext ? 'step' : null,
            'aria-description': breakpoint && `Breakpoint ${breakpoint.id}`,
            'data-line': number,
            onclick: () => {
                select();
                redraw();
            },
        },
        margin(number, codeLocation, breakpoint),
        content,
    );
}

/**
 * @param {string} number
 * @param {CodeLocation | null} codeLocation
 * @param {BreakpointInfo | undefined} breakpoint
 */
function margin(number, codeLocation, breakpoint) {
    return h(
        'span.margin',
        {
            class: classes({
                code: codeLocation,
                set: breakpoint,
                off: breakpoint?.isEnabled === false,
                conditional: breakpoint?.condition,
            }),
            title: codeLocation && (breakpoint ? `Clear breakpoint ${breakpoint.id}` : 'Set a breakpoint (F9)'),
            onclick: () => codeLocation && sendCommand('break', codeLocation),
        },
        number,
    );
}

/**
 * Scrolls to the selected line if that is due, and notes which lines are in sight.
 * @param {HTMLElement} element
 */
function updateViewport(element) {
    const top = (selected.line - 1) * lineHeight;
    if (mustScroll && shownSource()) {
        const isInSight = top >= element.scrollTop && top + 2 * lineHeight <= element.scrollTop + element.clientHeight;
        if (!isInSight) element.scrollTop = top - linesAbove * lineHeight;
        mustScroll = false;
    }

    const before = viewport;
    viewport = { top: element.scrollTop, rows: Math.floor(element.clientHeight / lineHeight) };
    if (viewport.rows !== before.rows) reload();
    else if (viewport.top !== before.top) redraw();
}

/** @param {number} lines */
function scrollDisassembly(lines) {
    anchor = { ...anchor, offset: clamp(anchor.offset + lines, -mostInstructions, mostInstructions) };
    reload();
}

/** @param {KeyboardEvent & {currentTarget: HTMLElement}} event */
function onKey(event) {
    const page = viewport.rows - 1;
    const distance = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page }[event.key];
    const codeLocation = selectedLocation();
    if (distance) moveSelection(distance, event.currentTarget);
    else if (event.key !== 'F9' && event.key !== 'Enter') return;
    else if (codeLocation) sendCommand(event.key === 'F9' ? 'break' : 'runTo', codeLocation);
    event.preventDefault();
}

/**
 * @param {number} distance
 * @param {HTMLElement} element
 */
async function moveSelection(distance, element) {
    const source = shownSource();
    if (source) {
        selected = { ...selected, line: clamp(selected.line + distance, 1, source.length) };
        const top = (selected.line - 1) * lineHeight;
        element.scrollTop = clamp(element.scrollTop, top + lineHeight - element.clientHeight, top);
    } else {
        const current = instructions.findIndex(each => each.place.address === selected.address);
        const index = Math.max(0, current) + distance;
        const kept = clamp(index, 0, instructions.length - 2);
        if (index !== kept) {
            anchor = { ...anchor, offset: clamp(index - kept, -mostInstructions, mostInstructions) };
            await reload();
        }

        selected = { ...selected, address: instructions[kept].place.address };
    }

    redraw();
}
