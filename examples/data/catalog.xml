<?xml version="1.0" encoding="UTF-8"?>
<catalog library="Harbour Street">
  <book binding="hardback">
    <title>Tides &amp; Currents</title>
    <author>The Coastal Survey</author>
    <year>1998</year>
  </book>
  <magazine>
    <name>Allotment Monthly</name>
    <article page="4"><headline>Beans that climb</headline></article>
    <article page="11"><headline>A year of compost</headline></article>
  </magazine>
  <book>
    <title>Knots</title>
    <author>The Sailing Club</author>
    <author>The Climbing Club</author>
  </book>
</catalog>
