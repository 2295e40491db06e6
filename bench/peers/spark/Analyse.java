import org.apache.spark.sql.SparkSession;

/** usage: Analyse ECDC_CSV OUTPUT_FOLDER */
public class Analyse {
  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.log.level", "ERROR")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "4")
        .getOrCreate();

    // A given schema spares the pass that would infer one.
    spark.read()
        .option("header", "true")
        .schema("dateRep STRING, day INT, month INT, year INT, cases LONG, deaths LONG, country STRING")
        .csv(args[0])
        .createOrReplaceTempView("ecdc");

    spark.sql("""
        WITH daily AS (
          SELECT replace(country, '_', ' ') AS place, unix_date(make_date(year, month, day)) AS day, cases AS value
          FROM ecdc
        ), windows AS (
          SELECT *,
            sum(value) OVER (PARTITION BY place ORDER BY day RANGE BETWEEN 6 PRECEDING AND CURRENT ROW) AS total,
            sum(value) OVER (PARTITION BY place ORDER BY day RANGE BETWEEN 7 PRECEDING AND 1 PRECEDING) AS before,
            day - first(day) OVER (PARTITION BY place ORDER BY day) AS age
          FROM daily
        )
        SELECT place, date_from_unix_date(day) AS date, value, total / least(7, age + 1) AS average,
          CASE WHEN before > 0
            THEN 100 * (total * least(7, age) - before * least(7, age + 1)) / (before * least(7, age + 1))
          END AS increase_pct
        FROM windows""")
        .write().parquet(args[1] + "/moving_average");

    spark.read().parquet(args[1] + "/moving_average").createOrReplaceTempView("moving_average");
    spark.sql("""
        SELECT * FROM (
          SELECT date, rank() OVER (PARTITION BY date ORDER BY increase_pct DESC) AS rank, place, increase_pct
          FROM moving_average WHERE increase_pct IS NOT NULL
        ) WHERE rank <= 10""")
        .write().parquet(args[1] + "/top_increase");
    spark.stop();
  }
}
