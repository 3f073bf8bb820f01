this.keep = (v) => v;
