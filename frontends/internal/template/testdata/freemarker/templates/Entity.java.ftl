class ${name} {}
