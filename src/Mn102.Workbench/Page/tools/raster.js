// One field as the beam scans it: where the CPU ran, where the OSD's DMA stopped it, each interrupt, and each write to
// a register.

import { fetchView } from '../connection.js';
import { panel } from '../ui/controls.js';
import { classes, h } from '../ui/dom.js';
import { addressText, countText, duration, hex } from '../ui/format.js';
import { redraw, withReload } from '../ui/pane.js';
import { seek } from '../ui/playback.js';
import { showCode } from './code.js';
import { RasterMap } from './raster-map.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {RasterView} from '../protocol.js' */

/** @import {Kind, RasterEvent} from './raster-map.js' */

/** @typedef {{x: number, y: number} | RasterEvent | null} Pointed A pixel of the map, or an event in the list. */

const mostListed = 400;

/** @type {Record<Kind, boolean>} */
const shows = { main: true, interrupt: true, dma: true, write: true };

/** @type {RasterView} */
let raster;

/** @type {Pointed} */
let pointed = null;

/** @type {RasterEvent | null} */
let lastShown = null;

/** That of the canvas when it was last painted. */
let size = { width: 500, height: 500 };

/** @type {Tool} */
export const rasterTool = {
    id: 'raster',
    title: 'Raster',
    needsPeripherals: true,
    interval: 150,
    leave: forgetPointer,
    forget: forgetPointer,
    async load() {
        raster = await fetchView('raster');
    },
    view() {
        const events = rasterEvents();
        const current = pointedEvent(events);
        const canvas = h('canvas', {
            role: 'img',
            'aria-label': 'A map of the field. The list of events has the same.',
            onpointermove: ({ offsetX, offsetY }) => point({ x: offsetX, y: offsetY }),
            onpointerleave: () => point(null),
            onclick: () => current && seek(current.tick),
            after: (/** @type {HTMLCanvasElement} */ element) => {
                size = { width: element.clientWidth, height: element.clientHeight };
                new RasterMap(raster, size).paint(element, shows, events, current);
            },
        });
        return [
            toolbar(),
            h('div.map', null, canvas),
            panel(
                'Events',
                h('span.quiet', null, 'a click goes to that moment'),
                eventList(events, current),
                readout(current),
            ),
        ];
    },
};

function forgetPointer() {
    pointed = null;
    lastShown = null;
}

/** @param {RasterEvent[]} events */
function pointedEvent(events) {
    if (!pointed || 'kind' in pointed) return pointed;
    return new RasterMap(raster, size).nearest(events, pointed);
}

function toolbar() {
    const { totals, fieldTicks, beam } = raster;
    const share = (/** @type {number} */ ticks) => `${((100 * ticks) / fieldTicks).toFixed(1)}%`;
    return h(
        'div.toolbar',
        null,
        legend('main', 'Main code', share(totals.main)),
        legend('interrupt', 'Interrupts', `${totals.entries}, ${share(totals.interrupts)}`),
        legend('dma', 'DMA stalls', share(totals.dma)),
        legend('write', 'Register writes', totals.writes.toLocaleString('en')),
        h('span.spacer'),
        h('span.quiet', null, beam === null ? 'The last whole field' : 'Below the beam: the field before'),
    );
}

/** @param {Pointed} next */
function point(next) {
    pointed = next;
    redraw();
}

/**
 * @param {Kind} kind
 * @param {string} name
 * @param {string} figure
 */
function legend(kind, name, figure) {
    return h(
        'button.legend-key',
        { class: kind, 'aria-pressed': shows[kind], onclick: withReload(() => (shows[kind] = !shows[kind])) },
        name,
        h('span.quiet', null, figure),
    );
}

function rasterEvents() {
    /** @type {RasterEvent[]} */
    const all = [];
    for (const { tick, at, interrupt, place } of raster.entries) {
        all.push({ kind: 'interrupt', tick, at, place, text: `Interrupt ${interrupt}` });
    }
    for (const { tick, at, layer, address, cycles } of raster.fetches) {
        all.push({ kind: 'dma', tick, at, text: `${layer} ${hex(address, 4)}, ${countText(cycles, 'cycle')}` });
    }
    for (const { tick, at, register, value, bytes, place } of raster.writes) {
        all.push({ kind: 'write', tick, at, place, text: `${register} = ${hex(value, 2 * bytes)}` });
    }

    return all.filter(each => shows[each.kind]).sort((a, b) => a.at - b.at);
}

/**
 * @param {RasterEvent[]} events
 * @param {RasterEvent | null} current
 */
function eventList(events, current) {
    return h(
        'ul.rows.events',
        { onpointerleave: () => point(null) },
        events.slice(0, mostListed).map(event => h('li', null, eventButton(event, current))),
        events.length > mostListed && h('li.hint', null, `The first ${mostListed} are listed.`),
        events.length === 0 && h('li.hint', null, 'No interrupt, fetch or write in this field.'),
    );
}

/**
 * @param {RasterEvent} event
 * @param {RasterEvent | null} current
 */
function eventButton(event, current) {
    return h(
        'button.place',
        {
            class: classes({ [event.kind]: true, earlier: raster.beam !== null && event.at >= raster.beam }),
            'aria-current': event.tick === current?.tick && event.kind === current.kind,
            onpointerenter: () => point(event),
            onfocus: () => point(event),
            onclick: () => seek(event.tick),
        },
        h('span.where', { title: 'Scan line' }, Math.floor(event.at / raster.lineTicks)),
        h('span.name', null, event.text),
    );
}

/**
 * It keeps the last event, so that the pointer can travel to its link.
 * @param {RasterEvent | null} current
 */
function readout(current) {
    lastShown = current ?? lastShown;
    if (!lastShown) return h('div.readout.quiet', null, 'Point at an event to see where it came from.');
    const { text, at, place } = lastShown;
    return h(
        'div.readout',
        null,
        h('strong', null, text),
        h(
            'span.quiet',
            null,
            `Scan line ${Math.floor(at / raster.lineTicks)}, ${duration(at % raster.lineTicks)} after HSYNC`,
        ),
        place && h('button.link', { onclick: () => showCode(place) }, addressText(place)),
    );
}
