show(source());
sink(window.settings.name); // want flow
