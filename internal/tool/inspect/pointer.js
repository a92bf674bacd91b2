// Shows the exact value of the pixel under the pointer. The arrow keys move by one pixel in a picture that has the focus.
const tip = document.getElementById("tip"), unpacked = new Map();
let current = null;
document.getElementById("pointing").hidden = false;

// Undoes pixel.Image.Pack, but leaves the bytes in planes.
async function unpack(holder) {
  const packed = Uint8Array.from(atob(holder.dataset.texels), c => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  for (let i = 1; i < planes.length; i++) planes[i] += planes[i - 1];
  return {planes, layout: JSON.parse(holder.dataset.layout)};
}

// The fewest digits that are nearer to the value than to its neighbours.
function shortest(value, step) {
  for (let digits = 1; digits < 17 && !Number.isInteger(value); digits++) {
    const near = Number(value.toPrecision(digits));
    if (Math.abs(near - value) < step / 4) return String(near);
  }
  return String(value);
}

function float(raw, bits, signed) {
  const exponentBits = bits == 64 ? 11 : bits == 32 ? 8 : 5, mantissaBits = bits - exponentBits - (signed ? 1 : 0);
  const sign = signed && raw >> BigInt(bits - 1) ? "-" : "", top = 2 ** exponentBits - 1;
  const exponent = Number(raw >> BigInt(mantissaBits)) & top, mantissa = Number(BigInt.asUintN(mantissaBits, raw));
  if (exponent == top) return mantissa ? "nan" : sign + "inf";
  const step = 2 ** (Math.max(exponent, 1) - (top >> 1) - mantissaBits), value = (mantissa + (exponent ? 2 ** mantissaBits : 0)) * step;
  return sign + (bits == 64 ? String(value) : shortest(value, bits == 32 ? step : value * 2 ** -23));
}

function channel(texel, {Shift, Bits, Kind}) {
  const raw = BigInt.asUintN(Bits, texel >> BigInt(Shift)), signed = BigInt.asIntN(Bits, raw);
  const share = (n, full) => `${Number(Math.max(Number(n) / full, -1).toPrecision(Bits > 16 ? 9 : 6))} (${n}/${full})`;
  switch (Kind) {
    case "uint": return String(raw);
    case "sint": return String(signed);
    case "unorm": return share(raw, 2 ** Bits - 1);
    case "snorm": return share(signed, 2 ** (Bits - 1) - 1);
    default: return float(raw, Bits, Kind == "float");
  }
}

// Where the picture lies within its element, which may have bands beside it, and how large one of the image's pixels is there.
function placeOf(image) {
  const box = image.getBoundingClientRect(), width = +image.dataset.width, height = +image.dataset.height, border = 2 * image.clientLeft;
  const scale = Math.min((box.width - border) / image.naturalWidth, (box.height - border) / image.naturalHeight);
  const shownWidth = scale * image.naturalWidth, shownHeight = scale * image.naturalHeight;
  return {width, height, across: shownWidth / width, down: shownHeight / height,
    left: box.left + (box.width - shownWidth) / 2, top: box.top + (box.height - shownHeight) / 2};
}

async function show(image, x, y) {
  const place = placeOf(image), id = image.dataset.values;
  if (x < 0 || y < 0 || x >= place.width || y >= place.height) return hide();
  const asked = current = {image, x, y};
  if (!unpacked.has(id)) unpacked.set(id, unpack(document.getElementById(id)));
  const {planes, layout} = await unpacked.get(id);
  if (asked !== current) return;
  let texel = 0n;
  for (let byte = 0; byte < layout.TexelBytes; byte++) texel |= BigInt(planes[(byte * place.height + y) * place.width + x]) << BigInt(8 * byte);
  tip.textContent = [`(${x}, ${y})`, ...layout.Channels.map(c => `${c.Name} ${channel(texel, c)}`)].join("\n");
  tip.hidden = false;
  const page = document.documentElement;
  tip.style.left = Math.min(place.left + (x + 0.5) * place.across + 16, page.clientWidth - tip.offsetWidth) + "px";
  tip.style.top = Math.min(place.top + (y + 0.5) * place.down + 16, page.clientHeight - tip.offsetHeight) + "px";
}

function hide() {
  current = null;
  tip.hidden = true;
}

addEventListener("scroll", hide);
addEventListener("pointermove", ({target, clientX, clientY}) => {
  if (!target.dataset?.values) return hide();
  const {left, top, across, down} = placeOf(target);
  show(target, Math.floor((clientX - left) / across), Math.floor((clientY - top) / down));
});
addEventListener("keydown", event => {
  const move = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}[event.key], image = event.target;
  if (!move || !image.dataset?.values) return;
  event.preventDefault();
  const from = current?.image === image ? current : {x: -move[0], y: -move[1]}, clamp = (n, end) => Math.max(0, Math.min(n, end - 1));
  show(image, clamp(from.x + move[0], image.dataset.width), clamp(from.y + move[1], image.dataset.height));
});
