// The debugger: the listing, with the steps above it, the CPU beside it and the console below.

import { fetchView, machine, reportingErrors, sendCommand } from '../connection.js';
import { buttonGroup, iconButton, menu, textEntry } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { addressText } from '../ui/format.js';
import { reload, showTool, withReload } from '../ui/pane.js';
import { move, togglePause } from '../ui/playback.js';
import { consolePanel, loadConsole } from './console.js';
import { cpuPanels } from './cpu.js';
import { forgetListing, leaveListing, listing, listingView, loadListing, reveal, selectedLocation } from './listing.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {CpuView, CodeAddress} from '../protocol.js' */

/** @type {CpuView} */
let cpu;

/** The registers at the stop before this one, to show what has changed. */
let earlier = /** @type {CpuView | undefined} */ (undefined);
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

        [cpu] = await Promise.all([fetchView('cpu'), loadListing(), loadConsole()]);
    },
    view: () => [
        toolbar(),
        h('div.code-main', null, stopBanner(), listingView(cpu.breakpoints), consolePanel()),
        cpuPanels(cpu, earlier, showCode),
    ],
};

/** @param {Pick<CodeAddress, 'file' | 'line'> & Partial<CodeAddress>} place */
export function showCode(place) {
    followedStop = machine.status.stops;
    reveal(place);
    showTool(codeTool.id);
}

/**
 * Steps by lines in the source, and by instructions in the disassembly.
 * @param {'over' | 'into' | 'out'} kind
 * @param {boolean} isBackward
 */
export function step(kind, isBackward) {
    const unit = listing.wantsSource ? 'Line' : 'Instruction';
    if (kind === 'out') return move('Out', isBackward);
    return move(kind === 'over' ? `${unit}Over` : unit, isBackward);
}

function toolbar() {
    const hasSource = machine.setup.files.length > 0;
    return h(
        'div.toolbar',
        null,
        backwardSteps(),
        forwardSteps(),
        h('span.spacer'),
        hasSource && listingChoice(),
        hasSource && fileMenu(),
        textEntry('Go to', 'Symbol or address', goTo),
    );
}

function backwardSteps() {
    return h(
        'div.steps.backward',
        { role: 'group', 'aria-label': 'Backwards' },
        iconButton('out', 'Step back out', () => step('out', true), { keys: 'Alt+Shift+F11' }),
        iconButton('into', 'Step back into', () => step('into', true), { keys: 'Alt+F11' }),
        iconButton('over', 'Step back', () => step('over', true), { keys: 'Alt+F10' }),
        iconButton('playBack', 'Run backwards', () => move('Continue', true), { keys: 'Shift+F8' }),
    );
}

function forwardSteps() {
    const { isRunning, scanLine } = machine.status;
    const codeLocation = selectedLocation();
    const runToSelected = () => codeLocation && sendCommand('runTo', codeLocation);
    return h(
        'div.steps',
        { role: 'group', 'aria-label': 'Forwards' },
        iconButton(isRunning ? 'pause' : 'play', isRunning ? 'Break' : 'Continue', togglePause, { keys: 'F8' }),
        iconButton('over', 'Step over', () => step('over', false), { keys: 'F10' }),
        iconButton('into', 'Step into', () => step('into', false), { keys: 'F11' }),
        iconButton('out', 'Step out', () => step('out', false), { keys: 'Shift+F11' }),
        iconButton('toCursor', 'Run to the selected line', runToSelected, { keys: 'Enter', disabled: !codeLocation }),
        iconButton('nextField', 'Run to the next scan line', () => move('ScanLine'), { disabled: scanLine === null }),
    );
}

function listingChoice() {
    const choose = withReload((/** @type {boolean} */ wantsSource) => {
        listing.wantsSource = wantsSource;
        reveal(machine.status.place);
    });
    return buttonGroup(
        'Listing',
        [
            [true, 'Source'],
            [false, 'Disassembly'],
        ],
        listing.wantsSource,
        choose,
    );
}

function fileMenu() {
    const options = [...machine.setup.files.entries()].sort(([, a], [, b]) => a.localeCompare(b));
    const choose = withReload((/** @type {number} */ file) => reveal({ file, line: 1 }));
    return menu('Source file', options, listing.file ?? -1, choose);
}

/** @param {string} text */
function goTo(text) {
    return reportingErrors(async () => {
        reveal(await fetchView('locate', { text }));
        await reload();
    });
}

function stopBanner() {
    const { isRunning, isAsleep, reasons, place, scanLine } = machine.status;
    if (isRunning) {
        return h('div.whereabouts.quiet', null, h('span', null, 'Running. Click in the margin to set a breakpoint.'));
    }
    return h(
        'div.whereabouts',
        { role: 'status' },
        h('strong', { title: reasons.join('\n') }, reasons.join('; ') || (isAsleep ? 'Asleep' : 'Paused')),
        h('button.link', { title: 'Show the next instruction', onclick: () => showCode(place) }, addressText(place)),
        h('span.spacer'),
        scanLine !== null && h('span.quiet', null, `scan line ${scanLine}`),
    );
}
