/** Endless ASCII text in three styles, with the skewed choices that real data has. */
type Random = () => number;

const START_MS = Date.UTC(2025, 2, 14, 9);
const words = (list: string): string[] => list.split(' ');
const below = (random: Random, limit: number): number => Math.floor(random() * limit);
/** Favours the first items. */
const pick = <Item>(random: Random, items: readonly Item[]): Item =>
  items[Math.floor(random() * random() * items.length)];

const METHODS = words('GET GET GET POST PUT DELETE');
const ROUTES = words(
  '/api/orders /api/users /api/products /api/carts /img/thumbs /api/reviews /api/invoices',
);
const STATUSES = [200, 200, 200, 200, 200, 304, 201, 404, 403, 500];

export function* logLines(random: Random): Generator<string> {
  const clients = Array.from(
    { length: 120 },
    () => `10.${below(random, 4)}.${below(random, 32)}.${below(random, 256)}`,
  );
  const ids = Array.from({ length: 400 }, () => below(random, 90_000));
  for (let timeMs = START_MS; ; timeMs += below(random, 90)) {
    const status = pick(random, STATUSES);
    const level = status >= 500 ? 'ERROR' : status >= 400 ? 'WARN ' : 'INFO ';
    const request = `${pick(random, METHODS)} ${pick(random, ROUTES)}/${pick(random, ids)}`;
    const outcome = `status=${status} took=${2 + below(random, 1 + below(random, 200))}ms`;
    yield `${new Date(timeMs).toISOString()} ${level} ${request} ${outcome} client=${pick(random, clients)}\n`;
  }
}

const PRODUCTS = words('notebook pencil lamp kettle blanket backpack teapot umbrella compass ladder');
const COLOURS = words('black white blue green red grey yellow');
const CITIES = words('Lisbon Osaka Nairobi Toronto Lima Oslo Pune Perth Seoul Accra');
const STATES = words('delivered shipped paid pending returned');

export function* recordLines(random: Random): Generator<string> {
  for (let id = 100_000, timeMs = START_MS; ; id++, timeMs += 1000 * below(random, 60)) {
    const items = Array.from({ length: 1 + below(random, 3) }, () => {
      const product = pick(random, PRODUCTS);
      const priceCents = 499 + 350 * PRODUCTS.indexOf(product);
      return { product, colour: pick(random, COLOURS), quantity: pick(random, [1, 2, 3, 4]), priceCents };
    });
    const customer = { id: below(random, 5000), city: pick(random, CITIES), member: random() < 0.3 };
    const createdAt = new Date(timeMs).toISOString();
    yield `${JSON.stringify({ id, createdAt, state: pick(random, STATES), customer, items })}\n`;
  }
}

const NOUNS = words(
  'river keeper house road garden letter ship window village lantern bridge traveller market mountain clock ' +
    'harbour orchard map stranger bell forest teacher island kitchen storm library meadow ferry tower baker',
);
const ADJECTIVES = words(
  'old quiet small distant bright narrow patient cold green empty curious golden tired',
);
const VERBS = words(
  'found watched followed remembered passed reached left described carried crossed sheltered',
);
const PLACES = words('in near beyond under beside behind across toward');
const OPENINGS = ['By morning,', 'Later,', 'For many years', 'After the rain,', 'Once again', 'That winter'];
const LINKS = [', and', ', but', ' while', ' because', ' until', ', although'];

export function* proseParagraphs(random: Random): Generator<string> {
  const thing = (): string =>
    `the ${random() < 0.5 ? `${pick(random, ADJECTIVES)} ` : ''}${pick(random, NOUNS)}`;
  const clause = (): string =>
    `${thing()} ${pick(random, VERBS)} ${thing()}${random() < 0.5 ? ` ${pick(random, PLACES)} ${thing()}` : ''}`;
  const sentence = (): string => {
    const opening = random() < 0.3 ? `${pick(random, OPENINGS)} ` : '';
    const text = `${opening}${clause()}${random() < 0.4 ? `${pick(random, LINKS)} ${clause()}` : ''}.`;
    return text[0].toUpperCase() + text.slice(1);
  };
  for (;;) yield `${Array.from({ length: 2 + below(random, 5) }, sentence).join(' ')}\n\n`;
}
