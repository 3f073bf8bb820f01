<template><b v-html="name" /></template> <!-- want xss -->
