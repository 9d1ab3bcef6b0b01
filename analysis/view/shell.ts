// The view's page before its first state has come.
import { pageOf } from '../page/document';
import { html } from '../page/html';
import { type Mark, MARKS } from '../page/view-data';
import { markLabel } from './flow-list';

export function viewPage(): string {
  const body = html`<header class="masthead">
      <div id="title"><h1>Reading the meter…</h1></div>
      <div class="controls">
        <span id="status" role="status"></span>
        <input
          id="filter"
          type="search"
          aria-label="Filter"
          spellcheck="false"
          autocomplete="off"
          maxlength="1000"
          placeholder="Filter: 192.0.2.7, or port=443 host!=10.0.0.0/8"
        />
        <span id="measure"></span>
        <button type="button" class="button" id="pause" aria-pressed="false">Pause</button>
      </div>
    </header>
    <p id="filter-error" role="alert"></p>
    <div id="alerts" role="alert"></div>
    <dl class="tiles" id="tiles"></dl>
    <section class="card">
      <header>
        <h2>All traffic</h2>
        <p>Times are in UTC</p>
      </header>
      <div class="plot" id="traffic"></div>
    </section>
    <div class="pair">
      <section class="card">
        <header>
          <h2>Packet rate against lifetime</h2>
          <p>${(Object.keys(MARKS) as Mark[]).map(markLabel)}</p>
        </header>
        <div class="plot" id="scatter"></div>
      </section>
      <section class="card">
        <header>
          <h2>Who sends to whom</h2>
          <span class="controls" id="by"></span>
        </header>
        <div id="matrix"></div>
      </section>
    </div>
    <div id="distributions"></div>
    <section class="card" id="flow-card">
      <header>
        <h2>Flows</h2>
        <span class="controls" id="cell"></span>
      </header>
      <div id="flows"></div>
    </section>
    <section class="card">
      <header><h2>The meter</h2></header>
      <div id="health"></div>
    </section>`;
  return pageOf('meterkit view', body, 'view');
}
