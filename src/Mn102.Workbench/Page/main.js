import { listenForFiles } from './files.js';
import { drawHeader } from './header.js';
import { drawHints } from './help.js';
import { listenToKeyboard } from './keyboard.js';
import { connect, machine } from './link.js';
import { drawNotices, showError } from './notices.js';
import { followMachine, pane, reload, showTool, tools } from './pane.js';
import { drawCabinet } from './set/cabinet.js';
import { drawFold, followWindowWidth } from './set/fold.js';
import { drawRemote } from './set/remote.js';
import { takePicture } from './set/screen.js';
import { codeTool } from './tools/code.js';
import { line21Tool } from './tools/line21.js';
import { memoryTool } from './tools/memory.js';
import { patternsTool } from './tools/patterns.js';
import { rasterTool } from './tools/raster.js';
import { registersTool } from './tools/registers.js';
import { signalsTool } from './tools/signals.js';
import { vramTool } from './tools/vram.js';
import { warningsTool } from './tools/warnings.js';
import { drawTransport } from './transport.js';

let hasStarted = false;

function draw() {
    drawFold();
    drawHeader();
    drawCabinet();
    drawRemote();
    drawTransport();
}

function start() {
    hasStarted = true;
    pane.onSwitch = draw;
    followWindowWidth(draw);
    drawHints();
    listenToKeyboard();
    listenForFiles();
    addEventListener('resize', reload);
    addEventListener('hashchange', () => showTool(location.hash.slice(1)));
    showTool(location.hash.slice(1));
}

function showConnection() {
    document.body.classList.toggle('offline', machine.outage !== null);
    drawNotices();
}

tools.push(codeTool, memoryTool, registersTool, vramTool, patternsTool, rasterTool, line21Tool, signalsTool, warningsTool);
connect({
    picture: takePicture,
    error: showError,
    outage: showConnection,
    change() {
        followMachine();
        if (!hasStarted) start();
        draw();
        showConnection();
    },
});
