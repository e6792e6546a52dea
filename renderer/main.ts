import '@vscode/codicons/dist/codicon.css';
import 'dockview-vue/dist/styles/dockview.css';
import './theme.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './shell/App.vue';

createApp(App).use(createPinia()).mount('#app');
