// The frame list. Only the rows on the screen exist, and only their pages are unpacked.
class FrameList {
  static ROW_PIXELS = 20;
  static SHOWN_ROWS = 16;
  static KEPT_PAGES = 24;
  static MAX_MATCHES = 20000;
  // Browsers limit an element's height, so beyond this a pixel stands for more rows.
  static MAX_PIXELS = 8e6;

  constructor(packedPage) {
    this.packedPage = packedPage;
    this.pages = new Map();
    this.matches = null;
    this.turn = 0;
    this.search = 0;
    const holder = document.getElementById("frames");
    [this.table, this.scroller, this.fields, this.note, this.input] =
      ["table", ".scroller", ".fields", "small", "input"].map(part => holder.querySelector(part));
    this.scroller.onscroll = () => this.paint();
    this.scroller.onclick = event => {
      const below = event.clientY - this.scroller.getBoundingClientRect().top;
      this.choose(this.shown[Math.floor(below / FrameList.ROW_PIXELS)]);
    };
    this.input.oninput = () => this.filter(this.input.value.trim().toLowerCase());
  }

  // A live list shows the newest frames, until it is scrolled up.
  async update(data, live) {
    if (!section("frames", data.end_row > 0)) return;
    const follows = live && this.scroller.scrollTop >= this.range() - 1;
    // The last page may have grown.
    if (this.data) this.pages.delete(Math.floor(this.data.end_row / data.rows_per_page));
    this.data = data;
    this.resize();
    if (follows && !this.matches) this.scroller.scrollTop = this.range();
    await (this.chosen === undefined ? this.choose(data.first_row) : this.paint());
  }

  count() {
    return this.matches?.length ?? this.data.end_row - this.data.first_row;
  }

  range() {
    return this.scroller.scrollHeight - this.scroller.clientHeight;
  }

  resize() {
    this.scroller.firstChild.style.height = `${Math.min(FrameList.MAX_PIXELS, this.count() * FrameList.ROW_PIXELS)}px`;
    const listed = this.data.end_row - this.data.first_row;
    const all = listed < this.data.received ? `${counted(listed)} of ${counted(this.data.received)} listed` : counted(listed);
    const more = this.matches?.length >= FrameList.MAX_MATCHES ? "the first " : "";
    this.note.textContent = this.matches ? `${more}${counted(this.matches.length)} matches` : all;
  }

  async unpack(number) {
    const packed = await this.packedPage(number);
    if (!packed) return [];
    const stream = new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream("deflate"));
    return (await new Response(stream).text()).split("\n");
  }

  // A row is [cells, fields].
  async row(index) {
    const number = Math.floor(index / this.data.rows_per_page);
    if (!this.pages.has(number)) {
      this.pages.set(number, this.unpack(number));
      if (this.pages.size > FrameList.KEPT_PAGES) this.pages.delete(this.pages.keys().next().value);
    }
    const line = (await this.pages.get(number))[index % this.data.rows_per_page];
    return line ? JSON.parse(line) : null;
  }

  async paint() {
    const turn = ++this.turn, hidden = Math.max(0, this.count() - FrameList.SHOWN_ROWS);
    const first = Math.round(hidden * Math.min(1, this.scroller.scrollTop / Math.max(1, this.range())));
    const shown = Array.from({length: Math.min(FrameList.SHOWN_ROWS, this.count())},
      (_, n) => (this.matches ? this.matches[first + n] : this.data.first_row + first + n));
    const rows = await Promise.all(shown.map(index => this.row(index)));
    if (turn !== this.turn) return;
    this.shown = shown;
    fillTable(this.table, ["#", "time s", ...this.data.columns],
      rows.map((row, n) => [shown[n] + 1, ...(row ? [fixed(row[1].time, 6), ...row[0]] : [])]));
    rows.forEach((row, n) => {
      this.table.rows[n + 1].classList.toggle("chosen", shown[n] === this.chosen);
      this.table.rows[n + 1].classList.toggle("bad", (row?.[1].fcs_ok ?? row?.[1].crc_ok) === false);
    });
  }

  async choose(index) {
    const row = index === undefined ? null : await this.row(index);
    if (!row) return;
    this.chosen = index;
    this.fields.replaceChildren(...fieldTree(row[1], Infinity));
    await this.paint();
  }

  async reveal(index) {
    this.input.value = "";
    await this.filter("");
    const hidden = Math.max(1, this.count() - FrameList.SHOWN_ROWS);
    this.scroller.scrollTop = this.range() * (index - this.data.first_row - FrameList.SHOWN_ROWS / 2) / hidden;
    this.scroller.scrollIntoView({block: "nearest"});
    await this.choose(index);
  }

  // Goes through the pages one at a time, so the page stays responsive, and gives way to a newer search.
  async filter(text) {
    const search = ++this.search, size = this.data.rows_per_page, matches = [];
    this.matches = text ? matches : null;
    this.scroller.scrollTop = 0;
    let number = Math.floor(this.data.first_row / size);
    for (; text && number * size < this.data.end_row && matches.length < FrameList.MAX_MATCHES; number++) {
      const lines = await this.unpack(number);
      if (search !== this.search) return;
      const before = matches.length;
      lines.forEach((line, n) => line.toLowerCase().includes(text) && matches.push(number * size + n));
      this.resize();
      if (before < FrameList.SHOWN_ROWS) await this.paint();
    }
    this.resize();
    await this.paint();
  }
}
