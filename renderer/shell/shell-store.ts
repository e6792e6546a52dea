import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { JobFailure, Reply } from '../../core/jobs';
import type { PanelId } from '../../core/workbench/commands';
import { placeOf } from '../../core/source/source-file';

export interface Question {
  title: string;
  message?: string;
  /** The last is the default. Cancel is always offered. */
  choices: string[];
  /** Asks for a text too, starting with this one. */
  input?: string;
}

export interface Answer {
  choice: string;
  input: string;
}

export interface Choice {
  title: string;
  detail?: string;
  run(): unknown;
}

/** A list that narrows as the user types. */
export interface Picker {
  title: string;
  choicesFor(query: string): Choice[];
}

interface Notice {
  id: number;
  text: string;
  isError: boolean;
}

const NOTICE_MILLISECONDS = 5000;

/** What belongs to no panel: notices, questions, dialogs, and bringing a panel to the front. */
export const useShell = defineStore('shell', () => {
  const notices = ref<Notice[]>([]);
  const question = shallowRef<Question & { answer(given?: Answer): void }>();
  const dialog = ref<'compare' | 'prove' | 'export'>();
  const wantedPanel = shallowRef<{ id: PanelId; takesFocus: boolean }>();
  const picker = shallowRef<Picker>();
  const wantedLayout = shallowRef<{ change: 'reset' | 'maximise' | 'next' }>();
  let lastNotice = 0;

  function dismiss(id: number): void {
    notices.value = notices.value.filter((notice) => notice.id !== id);
  }

  /** An error stays until it is dismissed. */
  function notify(text: string, isError = false): void {
    const id = ++lastNotice;
    notices.value = [...notices.value.filter((notice) => notice.text !== text).slice(-2), { id, text, isError }];
    if (!isError) setTimeout(() => dismiss(id), NOTICE_MILLISECONDS);
  }

  function report({ kind, diagnostics }: JobFailure): void {
    const [first] = diagnostics.filter(({ severity }) => severity === 'error');
    if (kind !== 'cancelled') notify(first.span ? `${placeOf(first.span)}: ${first.message}` : first.message, true);
  }

  /** The result, or nothing after the failure has been shown. */
  async function orReport<Result>(pending: Promise<Reply<Result>>): Promise<Result | undefined> {
    const reply = await pending;
    if ('result' in reply) return reply.result;
    report(reply.failure);
    return undefined;
  }

  function ask(asked: Question): Promise<Answer | undefined> {
    question.value?.answer();
    return new Promise((resolve) => {
      const answer = (given?: Answer): void => {
        question.value = undefined;
        resolve(given);
      };
      question.value = { ...asked, answer };
    });
  }

  const show = (id: PanelId, takesFocus = false): void => void (wantedPanel.value = { id, takesFocus });
  const arrange = (change: 'reset' | 'maximise' | 'next'): void => void (wantedLayout.value = { change });
  const pick = (title: string, choicesFor: Picker['choicesFor']): void => void (picker.value = { title, choicesFor });

  return {
    notices,
    question,
    dialog,
    wantedPanel,
    picker,
    wantedLayout,
    arrange,
    pick,
    dismiss,
    notify,
    report,
    orReport,
    ask,
    show,
  };
});
