rewrite ?<%name%>.
