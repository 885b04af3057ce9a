// The map of a field on a canvas: time within a scan line goes across, and scan lines go down. A position, `at`, counts
// ticks from the start of scan line 0.

import { ticksPerSecond } from '../protocol.js';
import { screen } from '../tv/screen.js';

/** @import {CodeAddress, RasterView} from '../protocol.js' */

/** @typedef {'main' | 'interrupt' | 'dma' | 'write'} Kind Also the name of its colour in the style sheet. */
/** @typedef {{kind: Kind, tick: number, at: number, text: string, place?: CodeAddress}} RasterEvent */

const margin = { left: 34, top: 22, right: 10, bottom: 8 };
const ticksPerMicrosecond = ticksPerSecond / 1e6;

/** How near the pointer must come to an event, in pixels. */
const reach = 14;

export class RasterMap {
    /**
     * @param {RasterView} raster
     * @param {{width: number, height: number}} size
     */
    constructor(raster, size) {
        this.raster = raster;
        this.size = size;
        this.lines = Math.ceil(raster.fieldTicks / raster.lineTicks) + 1;
    }

    /**
     * @param {RasterEvent[]} events
     * @param {{x: number, y: number}} pointer
     * @returns {RasterEvent | null}
     */
    nearest(events, pointer) {
        const distance = (/** @type {RasterEvent} */ { at }) => {
            const { x, y } = this.#centreOf(at);
            return Math.hypot(x - pointer.x, y - pointer.y);
        };
        return events.filter(each => distance(each) < reach).sort((a, b) => distance(a) - distance(b))[0] ?? null;
    }

    /**
     * @param {HTMLCanvasElement} canvas
     * @param {Record<Kind, boolean>} shows
     * @param {RasterEvent[]} events
     * @param {RasterEvent | null} current It gets a frame.
     */
    paint(canvas, shows, events, current) {
        canvas.width = this.size.width * devicePixelRatio;
        canvas.height = this.size.height * devicePixelRatio;
        const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
        context.scale(devicePixelRatio, devicePixelRatio);
        this.#paintBackground(context);
        this.#paintAxes(context);
        this.#paintRuns(context, shows);
        if (shows.dma) this.#paintFetches(context);
        this.#paintMarkers(context, events);

        context.globalAlpha = 1;
        setColour(context, 'text');
        if (this.raster.beam !== null) this.#paintBeam(context, this.raster.beam);
        if (current) {
            const { x, y } = this.#centreOf(current.at);
            context.strokeRect(x - 6.5, y - 6.5, 13, 13);
        }
    }

    /** @param {number} ticks From the start of a line. */
    #xOf(ticks) {
        return margin.left + (ticks / this.raster.lineTicks) * (this.size.width - margin.left - margin.right);
    }

    /** @param {number} line */
    #yOf(line) {
        return margin.top + (line / this.lines) * (this.size.height - margin.top - margin.bottom);
    }

    /** @param {number} at */
    #centreOf(at) {
        const { lineTicks } = this.raster;
        return { x: this.#xOf(at % lineTicks), y: this.#yOf(Math.floor(at / lineTicks) + 0.5) };
    }

    /**
     * What lies beyond the beam is from the field before, and is faded.
     * @param {number} at
     */
    #alphaOf(at) {
        const { beam } = this.raster;
        return beam !== null && at >= beam ? 0.5 : 1;
    }

    /** @param {CanvasRenderingContext2D} context */
    #paintBackground(context) {
        const { picture, lineTicks } = this.raster;
        const left = this.#xOf(0);
        const top = this.#yOf(0);
        setColour(context, 'sunken');
        context.fillRect(left, top, this.#xOf(lineTicks) - left, this.#yOf(this.lines) - top);

        const width = this.#xOf(picture.width) - left;
        const height = this.#yOf(picture.height) - top;
        context.globalAlpha = 0.22;
        context.drawImage(screen, this.#xOf(picture.x), this.#yOf(picture.y), width, height);
        context.globalAlpha = 1;
    }

    /** @param {CanvasRenderingContext2D} context */
    #paintAxes(context) {
        setColour(context, 'quiet');
        context.font = `10px ${styleVariable(context, 'mono')}`;
        context.textBaseline = 'middle';
        context.textAlign = 'right';
        const linesPerMark = this.lines > 400 ? 100 : 20;
        for (let line = 0; line < this.lines; line += linesPerMark) {
            context.fillText(String(line), margin.left - 7, this.#yOf(line + 0.5));
            context.fillRect(margin.left - 4, Math.round(this.#yOf(line)), 4, 1);
        }

        context.textAlign = 'center';
        const { lineTicks } = this.raster;
        const microsecondsPerMark = 10 * Math.ceil(lineTicks / ticksPerMicrosecond / 100);
        for (let time = 0; time * ticksPerMicrosecond < lineTicks; time += microsecondsPerMark) {
            const x = this.#xOf(time * ticksPerMicrosecond);
            context.fillText(time === 0 ? '0' : `${time} µs`, x, margin.top - 11);
            context.fillRect(Math.round(x), margin.top - 4, 1, 4);
        }
    }

    /**
     * @param {CanvasRenderingContext2D} context
     * @param {Record<Kind, boolean>} shows
     */
    #paintRuns(context, shows) {
        // Firmware that never sleeps would paint over everything else, so its main code is made faint.
        const isBusy = this.raster.totals.main > this.raster.fieldTicks / 4;
        for (const run of this.raster.runs) {
            const kind = run.interrupt === null ? 'main' : 'interrupt';
            if (!shows[kind]) continue;
            setColour(context, kind);
            context.globalAlpha = this.#alphaOf(run.at) * (kind === 'main' && isBusy ? 0.25 : 1);
            this.#paintSpan(context, run);
        }
    }

    /** @param {CanvasRenderingContext2D} context */
    #paintFetches(context) {
        setColour(context, 'dma');
        for (const fetch of this.raster.fetches) {
            context.globalAlpha = this.#alphaOf(fetch.at);
            this.#paintSpan(context, fetch);
        }
    }

    /**
     * A block for each write, and an arrowhead for each interrupt.
     * @param {CanvasRenderingContext2D} context
     * @param {RasterEvent[]} events
     */
    #paintMarkers(context, events) {
        for (const { kind, at } of events.filter(each => each.kind !== 'dma')) {
            const { x, y } = this.#centreOf(at);
            setColour(context, kind);
            context.globalAlpha = this.#alphaOf(at);
            if (kind === 'write') context.fillRect(x - 1.5, y - 2, 3, 4);
            else context.fill(new Path2D(`M${x - 6} ${y - 4}l7 4l-7 4z`));
        }
    }

    /**
     * A diamond on a dashed scan line.
     * @param {CanvasRenderingContext2D} context
     * @param {number} at
     */
    #paintBeam(context, at) {
        const { x, y } = this.#centreOf(at);
        context.setLineDash([2, 3]);
        context.stroke(new Path2D(`M${this.#xOf(0)} ${y}H${this.#xOf(this.raster.lineTicks)}`));
        context.setLineDash([]);
        context.fill(new Path2D(`M${x} ${y - 5}l5 5l-5 5l-5 -5z`));
    }

    /**
     * A stretch of time, which goes on in the next line where it reaches the end of one.
     * @param {CanvasRenderingContext2D} context
     * @param {{at: number, length: number}} span
     */
    #paintSpan(context, { at, length }) {
        const { lineTicks } = this.raster;
        for (let line = Math.floor(at / lineTicks); line * lineTicks < at + length; line++) {
            const left = this.#xOf(Math.max(at - line * lineTicks, 0));
            const right = this.#xOf(Math.min(at + length - line * lineTicks, lineTicks));
            const top = Math.round(this.#yOf(line));
            const bottom = Math.round(this.#yOf(line + 1));
            context.fillRect(left, top, Math.max(right - left, 1), Math.max(bottom - top, 1));
        }
    }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} name
 */
function styleVariable(context, name) {
    return getComputedStyle(context.canvas).getPropertyValue(`--${name}`);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} name Of a variable in the style sheet.
 */
function setColour(context, name) {
    const colour = styleVariable(context, name);
    context.fillStyle = colour;
    context.strokeStyle = colour;
}
