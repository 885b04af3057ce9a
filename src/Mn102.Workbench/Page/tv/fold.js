// Whether the TV is shown with a tool, or folded away to leave the tool the whole window.

import { machine } from '../connection.js';
import { iconButton } from '../ui/controls.js';
import { pane, reload } from '../ui/pane.js';

const storageKey = 'isSetFolded';

/** As in frame.css: here the TV no longer fits beside a tool, and goes above it. */
const narrow = matchMedia('(max-width: 1099px)');

/** Until the user chooses, a narrow window shows the TV only for VRAM, where one points at the picture. */
function isFolded() {
    if (!pane.tool) return false;
    if (!machine.setup.hasPeripherals) return true;
    const chosen = sessionStorage.getItem(storageKey);
    return chosen === null ? narrow.matches && pane.tool.id !== 'vram' : chosen === 'true';
}

export function drawFold() {
    document.body.classList.toggle('folded', isFolded());
}

/** @param {() => void} draw */
export function followWindowWidth(draw) {
    narrow.addEventListener('change', draw);
}

export function foldButton() {
    const toggle = () => {
        sessionStorage.setItem(storageKey, String(!isFolded()));
        pane.onSwitch();
        reload();
    };
    return iconButton('set', 'Show the set', toggle, {
        'aria-pressed': !isFolded(),
        title: isFolded() ? 'Show the set' : 'Fold the set away',
        disabled: !pane.tool || !machine.setup.hasPeripherals,
    });
}
