// The bar at the bottom, and the moves in time that buttons and keys share.

import { machine, sendCommand } from '../connection.js';
import { ticksPerSecond } from '../protocol.js';
import { iconButton, menu } from './controls.js';
import { byId, h, render } from './dom.js';
import { clock } from './format.js';
import { icon } from './icons.js';

/** @import {StepKind} from '../protocol.js' */

/** @type {[number, string][]} */
// prettier-ignore
const speeds = [[10, '0.1×'], [25, '0.25×'], [50, '0.5×'], [100, '1×'], [200, '2×'], [400, '4×'], [0, 'Max']];

const ticksPerMillisecond = ticksPerSecond / 1000;
const searchShowsAfterMilliseconds = 200;

let isMoving = false;

/** A step back is taking long enough to need a way to stop it. */
let isSearching = false;

/** Where the slider has been dragged to; null once the machine has arrived there. */
let wantedTick = /** @type {number | null} */ (null);

export function togglePause() {
    return machine.status.isRunning || isSearching ? sendCommand('pause') : move('Continue');
}

/**
 * Makes one move at a time, so that a key that repeats builds up no backlog.
 * @param {StepKind} stride
 * @param {boolean} [isBackward]
 */
export async function move(stride, isBackward = false) {
    if (isMoving) return;
    isMoving = true;
    await offeringPause(sendCommand(isBackward ? 'back' : 'go', { stride }));
    isMoving = false;
}

/**
 * Offers the pause button while a request that may search the past is taking long.
 * @param {Promise<unknown>} request
 */
export async function offeringPause(request) {
    const timer = setTimeout(() => setSearching(true), searchShowsAfterMilliseconds);
    await request;
    clearTimeout(timer);
    setSearching(false);
}

/** @param {number} tick */
export async function seek(tick) {
    const isSeeking = wantedTick !== null;
    wantedTick = Math.round(tick);
    if (isSeeking) return;

    // The slider may move on while a seek is under way. Only its last position is then sent.
    let sentTick = NaN;
    while (sentTick !== wantedTick) {
        sentTick = wantedTick;
        await sendCommand('seek', { tick: sentTick });
    }

    wantedTick = null;
}

export function drawPlaybackBar() {
    const { isRunning, now, start, end, speed, measuredSpeed, scanLine } = machine.status;
    const isBusy = isRunning || isSearching;
    const isOffPace = measuredSpeed !== null && (speed === 0 || measuredSpeed < 0.9 * speed);
    const state = stateName();
    render(
        byId('transport'),
        iconButton('lastField', 'One field back', () => move('Field', true), {
            keys: ',',
            disabled: scanLine === null,
        }),
        iconButton(isBusy ? 'pause' : 'play', isBusy ? 'Pause' : 'Run', togglePause, {
            keys: 'Space',
            class: 'primary',
        }),
        iconButton('nextField', 'One field on', () => move('Field'), { keys: '.', disabled: scanLine === null }),
        h('span.state', { class: state.toLowerCase(), role: 'status' }, state),
        h('span.time', { title: 'Time since power-on' }, clock(now)),
        slider(wantedTick ?? now, start, end),
        h('span.time.quiet', { title: 'The end of the history' }, clock(end, 1)),
        isOffPace && paceLabel(measuredSpeed),
        menu('Speed', speeds, Math.round(speed * 100), percent => sendCommand('speed', { percent })),
        resetButton(),
        restartButton(),
    );
}

function resetButton() {
    const title = "Pulse the chip's reset pin";
    const disabled = !machine.setup.hasPeripherals;
    return h('button', { title, disabled, onclick: () => sendCommand('reset') }, icon('reset'), 'Reset');
}

function restartButton() {
    const title = 'Read the firmware again and start from power-on';
    return h('button', { title, onclick: () => sendCommand('restart') }, icon('power'), 'Restart');
}

function stateName() {
    const { isRunning, now, end } = machine.status;
    if (isSearching) return 'Searching';
    if (!isRunning) return 'Paused';
    return now < end ? 'Replaying' : 'Live';
}

/** @param {number} speed */
function paceLabel(speed) {
    return h('span.pace', { title: 'The speed that is being reached' }, `${speed.toFixed(speed < 1 ? 2 : 1)}×`);
}

/**
 * @param {number} now
 * @param {number} start
 * @param {number} end
 */
function slider(now, start, end) {
    /** @type {Record<string, number>} */
    const secondsByKey = { ArrowLeft: -0.1, ArrowDown: -0.1, ArrowRight: 0.1, ArrowUp: 0.1 };
    const max = Math.max(Math.ceil(end / ticksPerMillisecond), 1);
    return h('input.rewind', {
        type: 'range',
        'aria-label': 'Rewind',
        'aria-valuetext': clock(now, 1),
        min: Math.floor(start / ticksPerMillisecond),
        max,
        value: Math.ceil(now / ticksPerMillisecond),
        style: `--done: ${end > start ? (100 * (now - start)) / (end - start) : 0}%`,
        oninput: event => seek(event.currentTarget.valueAsNumber * ticksPerMillisecond),
        onkeydown: event => {
            if (!(event.key in secondsByKey)) return;
            event.preventDefault();
            seek((wantedTick ?? machine.status.now) + secondsByKey[event.key] * ticksPerSecond);
        },
    });
}

/** @param {boolean} value */
function setSearching(value) {
    isSearching = value;
    drawPlaybackBar();
}
