// The debugger: the listing, with the steps above it, the CPU beside it and the console below.

import { choice, entry, iconButton, menu } from '../controls.js';
import { h } from '../dom.js';
import { placeText } from '../format.js';
import { ask, attempt, machine, tell } from '../link.js';
import { changing, reload, showTool } from '../pane.js';
import { move, togglePause } from '../transport.js';
import { consolePanel, loadConsole } from './console.js';
import { cpuPanels } from './cpu.js';
import { forgetListing, leaveListing, listing, listingView, loadListing, reveal, selectedSpot } from './listing.js';

/** @import {Tool} from '../pane.js' */
/** @import {Cpu, Place} from '../protocol.js' */

/** @type {Cpu} */
let cpu;

/** The registers at the stop before this one, to show what has changed. */
let earlier = /** @type {Cpu | undefined} */ (undefined);
let followedStop = -1;

/** @type {Tool} */
export const codeTool = {
    id: 'code',
    title: 'Code',
    interval: 150,
    forget() {
        forgetListing();
        followedStop = -1;
    },
    leave: leaveListing,
    async load() {
        const { stops, place, isRunning } = machine.status;
        if (followedStop === -1 || (stops !== followedStop && !isRunning)) {
            earlier = cpu;
            followedStop = stops;
            reveal(place);
        }

        [cpu] = await Promise.all([ask('cpu'), loadListing(), loadConsole()]);
    },
    view: () => [
        toolbar(),
        h('div.code-main', null, whereabouts(), listingView(cpu.breakpoints), consolePanel()),
        cpuPanels(cpu, earlier, showCode),
    ],
};

/** @param {Pick<Place, 'file' | 'line'> & Partial<Place>} place */
export function showCode(place) {
    followedStop = machine.status.stops;
    reveal(place);
    showTool(codeTool.id);
}

/**
 * By lines in the source, and by instructions in the disassembly.
 * @param {'over' | 'into' | 'out'} kind
 * @param {boolean} isBackward
 */
export function step(kind, isBackward) {
    const unit = listing.wantsSource ? 'Line' : 'Instruction';
    return move(kind === 'out' ? 'Out' : kind === 'over' ? `${unit}Over` : unit, isBackward);
}

function toolbar() {
    const { isRunning, scanLine } = machine.status;
    const { files } = machine.setup;
    const names = files.map((name, index) => /** @type {[number, string]} */ ([index, name])).sort((a, b) => a[1].localeCompare(b[1]));
    const spot = selectedSpot();
    return h('div.toolbar', null,
        h('div.steps.backward', { role: 'group', 'aria-label': 'Backwards' },
            iconButton('out', 'Step back out', () => step('out', true), { keys: 'Alt+Shift+F11' }),
            iconButton('into', 'Step back into', () => step('into', true), { keys: 'Alt+F11' }),
            iconButton('over', 'Step back', () => step('over', true), { keys: 'Alt+F10' }),
            iconButton('playBack', 'Run backwards', () => move('Continue', true), { keys: 'Shift+F8' })),
        h('div.steps', { role: 'group', 'aria-label': 'Forwards' },
            iconButton(isRunning ? 'pause' : 'play', isRunning ? 'Break' : 'Continue', togglePause, { keys: 'F8' }),
            iconButton('over', 'Step over', () => step('over', false), { keys: 'F10' }),
            iconButton('into', 'Step into', () => step('into', false), { keys: 'F11' }),
            iconButton('out', 'Step out', () => step('out', false), { keys: 'Shift+F11' }),
            iconButton('toCursor', 'Run to the selected line', () => spot && tell('runTo', spot), { keys: 'Enter', disabled: !spot }),
            iconButton('nextField', 'Run to the next scan line', () => move('ScanLine'), { disabled: scanLine === null })),
        h('span.spacer'),
        files.length > 0 && choice('Listing', [[true, 'Source'], [false, 'Disassembly']], listing.wantsSource, changing(wantsSource => {
            listing.wantsSource = wantsSource;
            reveal(machine.status.place);
        })),
        files.length > 0 && menu('Source file', names, listing.file ?? -1, changing(file => reveal({ file, line: 1 }))),
        entry('Go to', 'Symbol or address', text => attempt(async () => {
            reveal(await ask('locate', { text }));
            await reload();
        })));
}

function whereabouts() {
    const { isRunning, isAsleep, reasons, place, scanLine } = machine.status;
    if (isRunning) return h('div.whereabouts.quiet', null, h('span', null, 'Running. Click in the margin to set a breakpoint.'));
    return h('div.whereabouts', { role: 'status' },
        h('strong', { title: reasons.join('\n') }, reasons.join('; ') || (isAsleep ? 'Asleep' : 'Paused')),
        h('button.link', { title: 'Show the next instruction', onclick: () => showCode(place) }, placeText(place)),
        h('span.spacer'),
        scanLine !== null && h('span.quiet', null, `scan line ${scanLine}`));
}
