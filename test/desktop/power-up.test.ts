import { windowForEachTest } from './app';

const openWindow = windowForEachTest();

async function open(example, file) {
  const window = await openWindow(example, { file });
  const { page, press, confirm, picture } = window;
  const compare = async (notion, verdict, choices = {}) => {
    await press('Compare');
    await page.locator('dialog label.notion', { hasText: notion }).click();
    for (const [label, value] of Object.entries(choices))
      await page
        .locator('dialog label:has(select)', { hasText: label })
        .locator('select')
        .selectOption(value as string);
    await picture(`compare-${example}`);
    await confirm('Compare');
    await page.locator('.results h2', { hasText: verdict }).waitFor();
    return page.locator('.results').innerText();
  };
  return { ...window, compare };
}

test('an aligning sequence plays in the waveforms', async () => {
  const { page, compare, picture, texts } = await open('alignability', '');
  await page.locator('.diagram .shape').first().waitFor();
  const report = await compare('Alignable', /^\s*alignable/i);
  await picture('alignable');
  expect(report).toContain('8 in all, 4 with equal outputs');
  expect((await texts('.waveforms .wave')).join(' ')).toMatch(/rst.*out.*H.*G/s);
});

test('slices are listed, lead to the netlist, and say when a constraint is missing', async () => {
  const { page, compare, picture, texts, button, press } = await open('shared-multiplier', '');
  await page.locator('.diagram .shape').first().waitFor();
  await compare('After a reboot', /^\s*equivalent/i, { Sequence: 'reboot.eso', Slices: 'operands.cuts' });
  expect(await texts('.slice[data-verdict=equivalent] button')).toEqual(['grant', 'left', 'right', 'product']);
  const grant = (value) =>
    page.locator('.waveforms .wave', { hasText: 'grant' }).locator('.level', { hasText: value }).waitFor();
  await grant('1');
  await press('Back');
  await grant('⊥');
  await button('left').click();
  await page.getByText('slice left').first().waitFor();
  await picture('slices');
  await compare('After a reboot', /^\s*equivalent/i, { Slices: 'Propose cuts' });
  await page.locator('.slice[data-verdict=needs-constraint] summary').first().click();
  await picture('slices-proposed');
  expect(await texts('.slice[data-verdict=needs-constraint] button')).toEqual(['left', 'right']);
});
